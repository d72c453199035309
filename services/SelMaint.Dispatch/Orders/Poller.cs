using Microsoft.Extensions.Logging;
using SelMaint.Dispatch.Deliveries;
using SelMaint.Dispatch.Subscriptions;
using SelMaint.Dispatch.Systems;
using SelMaint.Domain.Work;
using SelMaint.Platform.Secrets;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Orders;

/// <summary>
/// Asks a work-order system what has become of the unfinished tasks. Two polls that overlap do no harm.
/// </summary>
internal sealed partial class Poller(
    Store store,
    Subscribers subscribers,
    OrderSystems systems,
    TaskObserver observer,
    TimeProvider clock,
    ILogger<Poller> log
)
{
    public const string IsDueSql = "poll_at <= @now AND resume_at <= @now AND enabled = 1";

    private const int TasksPerPage = 500;

    public async Task PollAsync(string id, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        if (
            await subscribers.FindAsync(id) is not { Settings.PollSeconds: { } period } subscriber
            || 0
                == await store.ExecuteAsync(
                    $"UPDATE dispatch_subscriptions SET poll_at = @next WHERE id = @id AND {IsDueSql}",
                    new
                    {
                        id,
                        now = now.UtcTicks,
                        next = now.AddSeconds(period).UtcTicks,
                    }
                )
        )
        {
            return;
        }

        string? error = null;
        try
        {
            await ReadAllAsync(subscriber, now, cancellation);
        }
        catch (Exception failure) when (failure is DeliveryFailedException or SecretKeyException)
        {
            error = failure.Message;
            if (failure is DeliveryFailedException { RetryAfter: { } pause })
            {
                await store.ExecuteAsync(
                    "UPDATE dispatch_subscriptions SET resume_at = @resumeAt WHERE id = @id",
                    new { id, resumeAt = (clock.GetUtcNow() + pause).UtcTicks }
                );
            }

            if (
                error
                != await store.FirstOrDefaultAsync<string>(
                    "SELECT poll_error FROM dispatch_subscriptions WHERE id = @id",
                    new { id }
                )
            )
            {
                LogFailed(id, error);
            }
        }

        await store.ExecuteAsync(
            "UPDATE dispatch_subscriptions SET polled_at = @now, poll_error = @error WHERE id = @id",
            new
            {
                id,
                now = now.UtcTicks,
                error,
            }
        );
    }

    private async Task ReadAllAsync(Subscriber subscriber, DateTimeOffset now, CancellationToken cancellation)
    {
        var system = await systems.OpenAsync(subscriber, () => Task.CompletedTask, cancellation);
        for (var after = ""; await PageAsync(after) is [.., var last] tasks; after = last.Reference)
        {
            var externalTasks = await system.LookAsync(tasks);
            var changed = tasks.Where(task =>
                TaskObserver.After(task, externalTasks.GetValueOrDefault(task.Reference), subscriber.Mapping) != task
            );
            foreach (var asset in changed.GroupBy(task => task.Trigger.Asset))
            {
                await store.WriteAssetAsync(asset.Key, transaction =>
                    observer.RecordAsync(transaction, subscriber, [.. asset], externalTasks, holdsLane: false)
                );
            }
        }

        async Task<List<WorkTask>> PageAsync(string after) =>
            (
                await store.QueryAsync<string>(
                    $"""
                    SELECT task FROM dispatch_tasks
                    WHERE subscription = @Id AND watch_until > @now AND reference > @after
                    ORDER BY reference LIMIT {TasksPerPage}
                    """,
                    new
                    {
                        subscriber.Id,
                        now = now.UtcTicks,
                        after,
                    }
                )
            ).ConvertAll(Stored.Parse<WorkTask>);
    }

    [LoggerMessage(LogLevel.Warning, "Polling {Subscription} failed and will be tried again: {Cause}")]
    private partial void LogFailed(string subscription, string cause);
}
