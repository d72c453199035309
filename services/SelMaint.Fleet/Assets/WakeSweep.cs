using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Silo;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// Wakes the assets for which an alert, a break or a limit's warning has come due by the clock. It reads one index, so
/// idle assets cost nothing however many there are. Every silo sweeps, and waking an asset twice does nothing.
/// </summary>
internal sealed class WakeSweep(
    AssetDirectory assets,
    DesignCatalog designs,
    Store store,
    SiloStartup silo,
    TimeProvider clock,
    ILogger<WakeSweep> log
) : BackgroundService
{
    private const int AssetsPerPage = 500;

    // Enough for their commits to share transactions, when a whole fleet comes due together.
    private const int AssetsAtOnce = 32;

    private static readonly TimeSpan SweepPeriod = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await silo.Started.WaitAsync(stoppingToken);
        await Repeat.EveryAsync(SweepPeriod, SweepAsync, log, stoppingToken);
    }

    internal async Task SweepAsync(CancellationToken stopping)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = AssetsAtOnce, CancellationToken = stopping };
        var due = await DueAfterAsync(new DueRow("", -1));
        while (due.Count > 0)
        {
            var epoch = await designs.EpochAsync();
            await Parallel.ForEachAsync(due, options, async (asset, _) => await WakeAsync(asset.Id, epoch));
            due = due.Count < AssetsPerPage ? [] : await DueAfterAsync(due[^1]);
        }
    }

    private Task<List<DueRow>> DueAfterAsync(DueRow last) =>
        store.QueryAsync<DueRow>(
            $"""
            SELECT id, wake_at FROM fleet_assets
            WHERE wake_at IS NOT NULL AND wake_at <= @now AND (wake_at, id) > (@WakeAt, @Id)
            ORDER BY wake_at, id LIMIT {AssetsPerPage}
            """,
            new
            {
                last.Id,
                last.WakeAt,
                now = clock.GetUtcNow().UtcTicks,
            }
        );

    private async Task WakeAsync(string asset, long epoch)
    {
        try
        {
            await assets.CallAsync(asset, grain => grain.RefreshAsync(epoch));
        }
        catch (InvalidOperationException)
        {
            // The asset has logged why. It stays due, and must not hold up the others.
        }
    }

    private sealed record DueRow(string Id, long WakeAt);
}
