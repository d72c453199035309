using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Contracts.Facts;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Silo;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Facts;

/// <summary>
/// Drops old sensor samples, but only those before a checkpoint that already holds their effect. Other facts are kept
/// for good.
/// </summary>
internal sealed class SampleRetention(
    AssetDirectory assets,
    DesignCatalog designs,
    Store store,
    SiloStartup silo,
    ServerSettings settings,
    TimeProvider clock,
    ILogger<SampleRetention> log
) : BackgroundService
{
    private const int RowsPerDelete = 20_000;
    private static readonly TimeSpan SweepPeriod = TimeSpan.FromHours(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await silo.Started.WaitAsync(stoppingToken);
        await Repeat.EveryAsync(SweepPeriod, SweepAsync, log, stoppingToken);
    }

    private async Task SweepAsync(CancellationToken stopping)
    {
        var horizon = clock.GetUtcNow() - settings.KeepSamples!.Value;
        var epoch = await designs.EpochAsync();
        var due = await store.QueryAsync<string>(
            """
            SELECT id FROM fleet_assets
            WHERE EXISTS (SELECT 1 FROM fleet_checkpoints
                WHERE asset = id AND time <= @horizon AND time > COALESCE(sealed_at, -1))
            """,
            new { horizon = horizon.UtcTicks }
        );
        foreach (var asset in due.TakeWhile(_ => !stopping.IsCancellationRequested))
        {
            if (await assets.CallAsync(asset, grain => grain.SealAsync(horizon, epoch)) is { } sealedAt)
            {
                await DropAsync(asset, sealedAt, stopping);
            }
        }
    }

    // In small transactions, so that ingest goes on. What a stop leaves behind goes at the asset's next seal.
    private async Task DropAsync(string asset, DateTimeOffset sealedAt, CancellationToken stopping)
    {
        var sql = $"""
            DELETE FROM fleet_facts WHERE asset = @asset AND (time, number) IN (
                SELECT time, number FROM fleet_facts
                WHERE asset = @asset AND time < @before AND kind = {FactKind.Sensor:D} LIMIT {RowsPerDelete})
            """;
        while (await store.ExecuteAsync(sql, new { asset, before = sealedAt.UtcTicks }) == RowsPerDelete)
        {
            stopping.ThrowIfCancellationRequested();
        }
    }
}
