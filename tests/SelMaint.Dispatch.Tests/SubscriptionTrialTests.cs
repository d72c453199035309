using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

public sealed class SubscriptionTrialTests : Rig
{
    [Fact]
    public async Task A_webhook_gets_one_signed_event_under_the_stored_secret()
    {
        await using var receiver = new WebhookReceiver(checksTime: false);
        await SubscribeAsync(receiver.Subscription());
        var settings = receiver.Subscription();
        settings.Remove("secret");

        Assert.True((await TryAsync(settings)).Succeeded);
        Assert.Equal("subscription.tested", Assert.Single(receiver.Received).Name);
        receiver.Secret = WebhookReceiver.NewSecret();
        Assert.Equal(new ConnectionTest(false, "The answer was 400 Bad Request."), await TryAsync(settings));
    }

    [Theory]
    [InlineData(SubscriptionKind.Maximo)]
    [InlineData(SubscriptionKind.Odoo)]
    public async Task A_work_order_system_is_asked_with_the_key_and_gets_no_order(SubscriptionKind kind)
    {
        await using WorkOrderSystem system =
            kind == SubscriptionKind.Maximo ? new MaximoStandIn(Clock) : new OdooStandIn(Clock);
        var settings = system.Subscription();

        Assert.True((await TryAsync(settings)).Succeeded);
        settings["secret"] = "wrong";
        Assert.Contains("API key is wrong", (await TryAsync(settings)).Detail);
        Assert.Empty(system.Cards);
    }

    private Task<ConnectionTest> TryAsync(JsonObject settings) =>
        Part<SubscriptionTrial>()
            .RunAsync(Id, Stored.Parse<SubscriptionRequest>(settings.ToJsonString()), Cancellation);
}
