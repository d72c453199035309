using SelMaint.Contracts.Api;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Facts;
using SelMaint.Fleet.History;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Curves;

/// <summary>Replays one component from the store, apart from its grain, so that drawing it holds up no fact.</summary>
internal sealed class CurveReader(Store store, AssetTables tables, DesignCatalog designs)
{
    private const int MaxFactsLookedAt = 1_000_000;

    public async Task<Curve> ReadAsync(string asset, AssetView view, string component, CancellationToken cancellation)
    {
        var registration = view.Registered.Registration;
        var design = await designs.GetAsync(registration.Design, view.DesignVersion);
        if (!design.TryFind(component, out var position))
        {
            throw RefusedException.NotFound("component", component);
        }

        var start = await StartAsync(asset);
        var timeline = new Timeline(design, start?.Meter ?? MeterState.Fitted(registration.Meter, 0));
        var track = start?.Components.GetValueOrDefault(component)
            ?? new ComponentTrack(registration.ComponentsUnder(design)[position].State, timeline.Meter.Usage);
        var tracer = new CurveTracer(
            design.TypeAt(position),
            track,
            timeline.Meter.Usage,
            Math.Max(view.Usage, timeline.Meter.Usage)
        );
        await foreach (
            var page in FactRows.ReadAsync(
                store,
                asset,
                start?.Time ?? DateTimeOffset.MinValue,
                view.LastFactAt ?? DateTimeOffset.MinValue,
                component
            )
        )
        {
            cancellation.ThrowIfCancellationRequested();
            page.Sort();
            var passage = timeline.Walk(page);
            tracer.Pass(passage.Rises, passage.Events.GetValueOrDefault(position) ?? []);
        }

        return tracer.Finish(start?.Time);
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
