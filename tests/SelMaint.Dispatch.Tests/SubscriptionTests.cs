using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Tests;

/// <summary>Nothing here is delivered, so no URL is ever called.</summary>
public sealed class SubscriptionTests : Rig
{
    private const string Secret = "whsec_c2l4dGVlbi1ieXRlcy1vci1tb3Jl";

    [Theory]
    [InlineData("""{"kind":"webhok"}""", "$.kind: unknown value \"webhok\"; did you mean \"webhook\"?")]
    [InlineData("""{"url":"hooks.test/in"}""", "$.url: must look like https://host/path")]
    [InlineData("""{"url":"http://127.0.0.2/"}""", "$.url: 127.0.0.2 is a loopback address")]
    [InlineData("""{"secret":null}""", "$.secret: is required")]
    [InlineData("""{"secret":"whsec_hunter2"}""", "$.secret: must be whsec_ followed by")]
    [InlineData(
        """{"events":["plan"]}""",
        "$.events[0]: unknown event \"plan\"; expected one of selmaint.alert.changed.v1"
    )]
    [InlineData("""{"assets":[]}""", "$.assets: must not be empty")]
    [InlineData("""{"site":"A"}""", "$.site: unknown field")]
    [InlineData("""{"kind":"maximo"}""", "$.site: is required")]
    [InlineData("""{"kind":"maximo","site":"A\" and status=\"%"}""", "$.site: must not contain")]
    [InlineData("""{"kind":"odoo","secret":"hunter2\r\nHost: x"}""", "$.secret: must be plain ASCII")]
    [InlineData("""{"kind":"odoo","events":["selmaint.plan.published.v1"]}""", "$.events[0]: unknown event")]
    [InlineData(
        """{"kind":"odoo","mapping":{"actions":{"a":"PM","b":"pm"}}}""",
        "$.mapping.actions: \"PM\" stands for two actions"
    )]
    [InlineData("""{"kind":"odoo","statuses":{"open":["X"],"done":["x"]}}""", "$.statuses.done[0]: \"x\" stands twice")]
    public async Task A_bad_subscription_is_refused_with_its_place_and_cause_and_never_its_secret(
        string change,
        string expected
    )
    {
        var error = await Assert.ThrowsAsync<InputException>(() => SubscribeAsync(Webhook(), change));

        Assert.StartsWith(expected, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public async Task A_stored_secret_is_encrypted_and_is_kept_only_for_the_same_server()
    {
        await SubscribeAsync(Webhook());

        await SubscribeAsync(Webhook(), """{"secret":null,"url":"https://hooks.test/moved"}""");
        var error = await Assert.ThrowsAsync<InputException>(() =>
            SubscribeAsync(Webhook(), """{"secret":null,"url":"https://other.test/in"}""")
        );

        Assert.Contains("another server", error.Message);
        var row = await Store.FirstOrDefaultAsync<string>("SELECT settings || secret FROM dispatch_subscriptions");
        Assert.Contains("/moved", row);
        Assert.DoesNotContain(Secret["whsec_".Length..], row);
    }

    private static JsonObject Webhook() =>
        new()
        {
            ["kind"] = "webhook",
            ["url"] = "https://hooks.test/in",
            ["secret"] = Secret,
        };
}
