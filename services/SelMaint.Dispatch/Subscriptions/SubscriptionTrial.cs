using SelMaint.Contracts.Api;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Systems;
using SelMaint.Dispatch.Webhooks;
using SelMaint.Domain.Work;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Subscriptions;

/// <summary>Tries a subscription's settings once, by the calls that a delivery makes, and orders no work.</summary>
internal sealed class SubscriptionTrial(
    Subscribers subscribers,
    WebhookSender webhooks,
    OrderSystems systems,
    SecretBox secrets,
    TimeProvider clock
)
{
    private const string EventType = "selmaint.subscription.tested.v1";

    public async Task<ConnectionTest> RunAsync(string id, SubscriptionRequest request, CancellationToken aborted)
    {
        var stored = await subscribers.FindAsync(id);
        SubscriptionChanges.Check(request, stored);
        var secret = request.Secret is null
            ? stored!.Secret
            : await secrets.SealAsync(request.Secret, Subscriber.OwnerOf(id));
        var subscriber = new Subscriber(id, Guid.NewGuid().ToString("N"), request, clock.GetUtcNow(), secret);
        try
        {
            var detail = subscriber.TakesOrders
                ? SearchAsync(subscriber, aborted)
                : SendEventAsync(subscriber, aborted);
            return new ConnectionTest(true, await detail);
        }
        catch (Exception failure) when (failure is DeliveryFailedException or SecretKeyException)
        {
            return new ConnectionTest(false, failure.Message);
        }
    }

    private async Task<string> SendEventAsync(Subscriber subscriber, CancellationToken aborted)
    {
        var cloudEvent = new
        {
            Specversion = "1.0",
            Id = $"test_{subscriber.Version}",
            Source = "urn:selmaint",
            Type = EventType,
            Time = subscriber.CreatedAt,
            Datacontenttype = "application/json",
            Data = new { Subscription = subscriber.Id },
        };
        var outcome = await webhooks.SendAsync(subscriber, Stored.Json(cloudEvent), () => Task.CompletedTask, aborted);
        return $"The test event was taken. {outcome.Detail}";
    }

    // For a task that nobody has ordered.
    private async Task<string> SearchAsync(Subscriber subscriber, CancellationToken aborted)
    {
        var key = WorkTask.KeyOf(subscriber.Version);
        var trigger = new WorkTrigger(key, key, subscriber.CreatedAt, key);
        var task = new WorkTask(subscriber.Id, key, key, trigger, key, new Job(key, key, false), [], trigger.Since);
        var system = await systems.OpenAsync(subscriber, () => Task.CompletedTask, aborted);
        await system.LookAsync([task]);
        return "It took the key, and answered a search for work orders. Whether the key may create them was not tried.";
    }
}
