using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Api;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Running;

/// <summary>
/// Runs the feeds that no other process holds, renews their leases, and restarts those whose settings have changed.
/// </summary>
internal sealed class FeedSupervisor(
    Store store,
    FeedLeases leases,
    FeedMetrics metrics,
    IServiceProvider parts,
    TimeProvider clock,
    ILogger<FeedSupervisor> log
) : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SamplePeriod = TimeSpan.FromMilliseconds(500);

    // So that one renewal that fails does not end the lease.
    private static readonly TimeSpan Renewal = FeedLeases.Length / 4;

    // A reader that cannot renew stops a little before another may start.
    private static readonly TimeSpan Permit = FeedLeases.Length * 0.9;

    private readonly Dictionary<string, LeasedFeed> held = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await store.Ready.WaitAsync(stoppingToken);
        try
        {
            await Task.WhenAll(
                Repeat.EveryAsync(Period, ReviewAsync, log, stoppingToken),
                Repeat.EveryAsync(SamplePeriod, _ => metrics.SampleAsync(), log, stoppingToken)
            );
        }
        finally
        {
            // A lease that cannot be given back ends by itself.
            await Task.WhenAll(held.Keys.ToList().Select(id => EndAsync(id, held[id])))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReviewAsync(CancellationToken stopping)
    {
        var available = await leases.AvailableAsync();
        foreach (var (id, holding) in held.ToList())
        {
            if (available.GetValueOrDefault(id) != holding.Version || !await RenewAsync(id, holding))
            {
                await holding.Stop.CancelAsync();
            }

            // One that is slow to stop must not keep the others from being renewed.
            if (
                holding.Stop.IsCancellationRequested
                && await Task.WhenAny(holding.Reading, Task.Delay(Period, stopping)) == holding.Reading
            )
            {
                held.Remove(id);
                await EndAsync(id, holding);
            }
        }

        foreach (var (id, version) in available.Where(feed => !held.ContainsKey(feed.Key)))
        {
            if (await leases.TakeAsync(id, version) is { } state)
            {
                var run = ActivatorUtilities.CreateInstance<FeedRun>(parts, id, state);
                var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                stop.CancelAfter(Permit);
                held[id] = new LeasedFeed(
                    version,
                    run,
                    Task.Run(() => run.KeepReadingAsync(stop.Token), CancellationToken.None),
                    stop
                );
            }
        }
    }

    private async Task<bool> RenewAsync(string id, LeasedFeed holding)
    {
        var state = holding.Run.State;
        var now = clock.GetUtcNow();
        if (state == holding.Reported && now < holding.RenewedAt + Renewal)
        {
            return true;
        }

        if (!await leases.HoldAsync(id, state, FeedLeases.Length))
        {
            return false;
        }

        holding.Reported = state;
        holding.RenewedAt = now;
        holding.Stop.CancelAfter(Permit);
        return true;
    }

    private async Task EndAsync(string id, LeasedFeed holding)
    {
        await holding.Reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        holding.Stop.Dispose();
        await leases.HoldAsync(id, holding.Run.State, TimeSpan.Zero);
    }

    private sealed record LeasedFeed(long Version, FeedRun Run, Task Reading, CancellationTokenSource Stop)
    {
        public FeedState? Reported { get; set; }

        public DateTimeOffset RenewedAt { get; set; }
    }
}
