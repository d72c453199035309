using SelMaint.Contracts.Api;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Curves;
using SelMaint.Domain.Timelines;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Curves;

/// <summary>Replays one component from the store, apart from its grain, so that drawing it holds up no fact.</summary>
internal sealed class CurveReader(Store store, AssetTables tables, DesignCatalog designs)
{
    // A few seconds of replay. A longer history is drawn from a checkpoint onwards.
    private const int MaxFactsLookedAt = 1_000_000;

    public async Task<Curve> ReadAsync(string asset, AssetView view, string component, CancellationToken cancellation)
    {
        var registration = view.Registered.Registration;
        var design = await designs.GetAsync(registration.Design, view.DesignVersion);
        if (!design.TryFind(component, out var position))
        {
            throw RefusedException.NotFound("component", component);
        }

        var origin = new AssetOrigin(design, asset, view.Registered, await StartAsync(asset));
        return await CurveTracer.TraceAsync(tables, origin, position, view, cancellation);
    }

    /// <returns>Null for the registration.</returns>
    private async Task<Checkpoint?> StartAsync(string asset)
    {
        var record = await tables.RecordAsync(asset);
        var earliest =
            record.FactCount <= MaxFactsLookedAt
                ? null
                : await store.FirstOrDefaultAsync<long?>(
                    $"""
                    SELECT time FROM fleet_facts
                    WHERE asset = @asset
                    ORDER BY time DESC LIMIT 1 OFFSET {MaxFactsLookedAt}
                    """,
                    new { asset }
                );
        return ((long?[])[earliest, record.SealedAt?.UtcTicks]).Max() is { } from
            ? await tables.CheckpointAsync(asset, Stored.Time(from))
            : null;
    }
}
