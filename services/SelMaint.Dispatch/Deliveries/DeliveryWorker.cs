using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using SelMaint.Dispatch.Orders;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Webhooks;
using SelMaint.Platform;
using SelMaint.Platform.Observability;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// Makes one attempt at a delivery, and records how it went. No transaction is open while it calls out.
/// </summary>
internal sealed partial class DeliveryWorker(
    Store store,
    Subscribers subscribers,
    DeliveryQueue queue,
    WebhookSender webhooks,
    Reconciler orders,
    DispatchMetrics metrics,
    SchedulerSignal signal,
    TimeProvider clock,
    ILogger<DeliveryWorker> log
)
{
    /// <returns>False if the subscription had nothing due.</returns>
    public async Task<bool> DeliverNextAsync(string subscription, CancellationToken cancellation)
    {
        if (await queue.TakeAsync(subscription) is not { } taken)
        {
            return false;
        }

        if (await subscribers.FindAsync(subscription) is not { } subscriber)
        {
            return false;
        }

        var (lease, isEnabled) = taken;

        // Where there was one there may be more, which another worker can take meanwhile.
        signal.Set();
        try
        {
            await (
                isEnabled
                    ? AttemptAsync(subscriber, lease, cancellation)
                    : FailAsync(subscriber, lease, new DeliveryFailedException("The subscription is disabled."))
            );
        }
        catch (LeaseLostException)
        {
            // Whoever has it now records what becomes of it.
        }

        return true;
    }

    private async Task AttemptAsync(Subscriber subscriber, Lease lease, CancellationToken cancellation)
    {
        using var activity = Telemetry
            .Continue("deliver", ActivityKind.Client, lease.Delivery.TraceParent)
            ?.SetTag("selmaint.subscription", subscriber.Id);
        try
        {
            await queue.SucceedAsync(
                lease,
                await (
                    subscriber.TakesOrders
                        ? orders.ReconcileAsync(subscriber, lease, cancellation)
                        : webhooks.SendAsync(subscriber, lease, cancellation)
                )
            );
            metrics.CountAttempt(subscriber.Id, succeeded: true);
        }
        catch (Exception error)
            when (error is not (LeaseLostException or UnavailableException) && !cancellation.IsCancellationRequested)
        {
            activity?.SetStatus(ActivityStatusCode.Error);
            if (error is not (DeliveryFailedException or SecretKeyException))
            {
                LogBroken(error, lease.Delivery.Id);
            }

            var failure =
                error as DeliveryFailedException
                ?? new DeliveryFailedException(
                    error is SecretKeyException ? error.Message : "SelMaint itself failed. Its log has the cause."
                );
            await FailAsync(subscriber, lease, failure, mayGiveUp: error is not SecretKeyException);
        }
    }

    private async Task FailAsync(
        Subscriber subscriber,
        Lease lease,
        DeliveryFailedException failure,
        bool mayGiveUp = true
    )
    {
        // By version, so that an answer to the old settings does not stop the new.
        var values = new
        {
            subscriber.Id,
            subscriber.Version,
            resumeAt = (clock.GetUtcNow() + failure.RetryAfter)?.UtcTicks,
        };
        if (failure.RetryAfter is not null)
        {
            await store.ExecuteAsync(
                "UPDATE dispatch_subscriptions SET resume_at = @resumeAt WHERE id = @Id AND version = @Version",
                values
            );
        }

        if (failure.HttpStatus == StatusCodes.Status410Gone && !subscriber.TakesOrders)
        {
            await store.ExecuteAsync(
                "UPDATE dispatch_subscriptions SET enabled = 0 WHERE id = @Id AND version = @Version",
                values
            );
        }

        var (failures, gaveUp) = await queue.FailAsync(lease, failure, mayGiveUp);
        metrics.CountAttempt(subscriber.Id, succeeded: false);
        if (gaveUp)
        {
            LogGaveUp(lease.Delivery.Id, subscriber.Id, failure.Message);
        }
        else if (failures == 1)
        {
            LogFailing(lease.Delivery.Id, subscriber.Id, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Delivery} to {Subscription} failed and will be tried again: {Cause}")]
    private partial void LogFailing(string delivery, string subscription, string cause);

    [LoggerMessage(LogLevel.Error, "Gave up on {Delivery} to {Subscription}: {Cause}")]
    private partial void LogGaveUp(string delivery, string subscription, string cause);

    [LoggerMessage(LogLevel.Error, "{Delivery} could not be attempted")]
    private partial void LogBroken(Exception error, string delivery);
}
