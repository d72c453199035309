using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Dispatch.Orders;
using SelMaint.Platform;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// Starts workers and polls for the subscriptions that have something due. Each subscription has workers of its own,
/// so one that never answers ties up nothing that another needs.
/// </summary>
internal sealed partial class Scheduler(
    Store store,
    DeliveryQueue queue,
    DeliveryWorker worker,
    Poller poller,
    SchedulerSignal signal,
    ServerSettings settings,
    TimeProvider clock,
    ILogger<Scheduler> log
) : BackgroundService
{
    // Lets other assets pass a slow one, without flooding the receiver.
    public const int WorkersPerSubscription = 8;

    // How late a retry, or what another process queued, can be noticed.
    private static readonly TimeSpan LookPeriod = TimeSpan.FromMilliseconds(250);

    // A burst of signals then causes one look.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(10);

    private readonly List<(string Subscription, bool IsPoll, Task Work)> running = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        if (settings.Cluster is null)
        {
            await queue.EndAllLeasesAsync();
        }

        try
        {
            await Repeat.EveryAsync(ShortestPause, LookAsync, log, stoppingToken);
        }
        finally
        {
            await Task.WhenAll(running.Select(each => each.Work));
        }
    }

    private async Task LookAsync(CancellationToken stopping)
    {
        await signal.WaitAsync(LookPeriod, stopping);
        running.RemoveAll(each => each.Work.IsCompleted);
        var now = clock.GetUtcNow();
        var due = await store.QueryAsync<DueRow>(
            $"""
            SELECT id, 0 AS is_poll FROM dispatch_subscriptions s
            WHERE EXISTS (SELECT 1 FROM dispatch_deliveries d WHERE d.subscription = s.id AND {DeliveryQueue.IsDueSql})
            UNION ALL
            SELECT id, 1 FROM dispatch_subscriptions WHERE {Poller.IsDueSql}
            """,
            new { now = now.UtcTicks, expired = (now - Backoff.GiveUpAfter).UtcTicks }
        );
        foreach (var (id, isPoll) in due)
        {
            if (
                running.Count(each => (each.Subscription, each.IsPoll) == (id, isPoll))
                < (isPoll ? 1 : WorkersPerSubscription)
            )
            {
                running.Add((id, isPoll, Task.Run(() => WorkAsync(id, isPoll, stopping), CancellationToken.None)));
            }
        }
    }

    private async Task WorkAsync(string subscription, bool isPoll, CancellationToken stopping)
    {
        try
        {
            if (isPoll)
            {
                await poller.PollAsync(subscription, stopping);
                return;
            }

            while (await worker.DeliverNextAsync(subscription, stopping))
            {
                stopping.ThrowIfCancellationRequested();
            }
        }
        catch (Exception error)
        {
            // What was interrupted comes due again when its lease ends. An outage is logged by the next look.
            if (error is not UnavailableException && !stopping.IsCancellationRequested)
            {
                LogInterrupted(error, subscription);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Work for {Subscription} was interrupted")]
    private partial void LogInterrupted(Exception error, string subscription);

    private sealed record DueRow(string Id, bool IsPoll);
}
