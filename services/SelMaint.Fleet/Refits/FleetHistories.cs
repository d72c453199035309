using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;
using SelMaint.Platform;
using SelMaint.Platform.Storage;
using ComponentHistory = SelMaint.Reliability.Fitting.Histories.History;

namespace SelMaint.Fleet.Refits;

/// <summary>
/// Gathers the histories of one type's components from the stored facts of a design's assets, walking the same timeline
/// as the fleet. Past its limits it takes a sample of the assets, in an order that has nothing to do with how they
/// fared.
/// </summary>
internal sealed class FleetHistories(AssetTables tables, Store store, Design design, string typeId)
{
    private const int MaxSteps = 1_000_000;
    private const long MaxFacts = 50_000_000;

    private readonly ComponentType type = design.Problem.Types[typeId];
    private readonly int[] positions =
    [
        .. design.Problem.Components.Index().Where(each => each.Item.Type == typeId).Select(each => each.Index),
    ];
    private long steps;
    private long facts;
    private int cutAtSeal;

    public List<ComponentHistory> Histories { get; } = [];

    public List<string> Warnings { get; } = [];

    public int Assets { get; private set; }

    public async Task ReadAsync(CancellationToken cancellation)
    {
        var assets = await store.QueryAsync<string>(
            "SELECT id FROM fleet_assets WHERE design = @Id",
            new { design.Id }
        );
        foreach (
            var asset in assets
                .OrderBy(asset => StableId.Of("sample", asset), StringComparer.Ordinal)
                .TakeWhile(_ => !IsFull(0))
        )
        {
            while (!await TryAddAsync(asset, cancellation))
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }

        if (IsFull(0))
        {
            Warnings.Add(
                $"Used a sample of {Assets:N0} of the {assets.Count:N0} assets, the last perhaps in part: "
                    + $"a refit takes in at most {MaxSteps:N0} steps of history from {MaxFacts:N0} facts."
            );
        }

        if (cutAtSeal > 0)
        {
            Warnings.Add(
                "Old sensor samples have been dropped, "
                    + $"so {cutAtSeal:N0} of the components count only from the oldest that are kept, "
                    + "at the age that they had then."
            );
        }
    }

    private bool IsFull(long moreSteps) => steps + moreSteps >= MaxSteps || facts >= MaxFacts;

    /// <returns>False if samples were dropped, or the asset was registered anew, while it was being read.</returns>
    private async Task<bool> TryAddAsync(string asset, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var record = await tables.RecordAsync(asset);
        if (record.Registered?.Registration is not { } registration || registration.Design != design.Id)
        {
            return true;
        }

        var seal = record.SealedAt is { } sealedAt ? await tables.CheckpointAsync(asset, sealedAt) : null;
        var timeline = new Timeline(design, seal?.Meter ?? MeterState.Fitted(registration.Meter, 0));
        var components = registration.ComponentsUnder(design);
        var writers = new List<HistoryWriter>();
        var cut = 0;
        foreach (var position in positions)
        {
            var (writer, isCut) = await StartAsync(asset, components[position], seal);
            writers.Add(writer);
            cut += isCut ? 1 : 0;
        }

        await foreach (
            var page in tables.FactsAsync(asset, seal?.Time ?? DateTimeOffset.MinValue, DateTimeOffset.MaxValue)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            page.Sort();
            var passage = timeline.Walk(page);
            foreach (var (position, writer) in positions.Zip(writers))
            {
                writer.Add(passage.Events.GetValueOrDefault(position) ?? []);
            }

            facts += page.Count;
            if (IsFull(writers.Sum(writer => writer.Length)))
            {
                break;
            }
        }

        if (
            await tables.RecordAsync(asset) is var now
            && (now.SealedAt, now.Registered?.At) != (record.SealedAt, record.Registered.At)
        )
        {
            return false;
        }

        Histories.AddRange(writers.Select(writer => writer.EndAt(timeline.Meter.Usage)));
        Assets = Assets + 1;
        cutAtSeal = cutAtSeal + cut;
        steps = steps + writers.Sum(writer => writer.Length + 1);
        return true;
    }

    // The facts before a seal cannot be walked again, as dropped samples carried readings. Where sensors play no part,
    // the cycles that the fleet recorded tell all there is to know of that time.
    private async Task<(HistoryWriter Writer, bool IsCut)> StartAsync(
        string asset,
        Component component,
        Checkpoint? seal
    )
    {
        if (seal?.Components.GetValueOrDefault(component.Id)?.At(seal.Meter.Usage, type) is not { } track)
        {
            return (new HistoryWriter(type, component.State, seal?.Meter.Usage ?? 0), false);
        }

        var ended =
            type.Covariates.Count > 0
                ? null
                : (
                    await store.QueryAsync<string>(
                        """
                        SELECT cycle FROM fleet_cycles
                        WHERE asset = @asset AND component = @Id AND ended_at < @before
                        ORDER BY started_at
                        """,
                        new
                        {
                            asset,
                            component.Id,
                            before = seal.Time.UtcTicks,
                        }
                    )
                ).ConvertAll(json => Stored.Parse<Cycle>(json).End!);
        if (ended is null || ended.Exists(cycle => ComponentLife.ActionOf(type, cycle.Action, working: true) is null))
        {
            return (HistoryWriter.From(type, track), true);
        }

        var writer = new HistoryWriter(type, component.State, seal.Meter.Usage);
        ended.ForEach(cycle => writer.AddEarlier(cycle.Usage, cycle.Failed, cycle.Action));
        writer.AddEarlier(track.CycleUsage, !track.State.Working, null);
        return (writer, false);
    }
}
