using SelMaint.Contracts.Messages;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Histories;
using SelMaint.Domain.Refits;
using SelMaint.Fleet.Assets;
using SelMaint.Platform.Storage;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Fleet.Refits;

/// <summary>
/// Gathers the histories of one type's components from the stored facts of a design's assets, walking the same timeline
/// as the fleet. Past its limits it takes a sample of the assets, in an order that has nothing to do with how they
/// fared.
/// </summary>
internal sealed class FleetHistories(AssetTables tables, Store store, Design design, string typeId, DateTimeOffset now)
{
    // The steps bound the fit's memory and time, and the facts the time spent reading.
    private const int MaxSteps = 1_000_000;
    private const long MaxFacts = 50_000_000;

    private readonly int[] positions =
    [
        .. design.Components.Index().Where(each => each.Item.Type == typeId).Select(each => each.Index),
    ];
    private readonly List<History> gathered = [];
    private int assetsRead;
    private long steps;
    private long facts;
    private int cutAtSeal;

    public async Task<FleetRecord> ReadAsync(CancellationToken cancellation)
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

        List<string> warnings = [];
        if (IsFull(0))
        {
            warnings.Add(
                $"Used a sample of {assetsRead:N0} of the {assets.Count:N0} assets, the last perhaps in part: "
                    + $"a refit takes in at most {MaxSteps:N0} steps of history from {MaxFacts:N0} facts."
            );
        }

        if (cutAtSeal > 0)
        {
            warnings.Add(
                "Old sensor samples have been dropped, "
                    + $"so {cutAtSeal:N0} of the components count only from the oldest that are kept, "
                    + "at the age that they had then."
            );
        }

        return new FleetRecord(assetsRead, assetsRead * positions.Length, gathered, warnings);
    }

    private bool IsFull(long moreSteps) => steps + moreSteps >= MaxSteps || facts >= MaxFacts;

    /// <returns>False if samples were dropped, or the asset was registered anew, while it was being read.</returns>
    private async Task<bool> TryAddAsync(string asset, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var record = await tables.RecordAsync(asset);
        if (record.Registered?.Registration.Design != design.Id)
        {
            return true;
        }

        var seal = record.SealedAt is { } sealedAt ? await tables.CheckpointAsync(asset, sealedAt) : null;
        var from = seal?.Time ?? DateTimeOffset.MinValue;
        var histories = new AssetHistories(
            new AssetOrigin(design, asset, record.Registered, seal),
            positions,
            await tables.CyclesEndedBeforeAsync(asset, from)
        );
        await foreach (var read in histories.ReadAsync(tables, now))
        {
            cancellation.ThrowIfCancellationRequested();
            facts += read;
            if (IsFull(histories.Steps))
            {
                break;
            }
        }

        var after = await tables.RecordAsync(asset);
        if (after.SealedAt != record.SealedAt || after.Registered?.At != record.Registered.At)
        {
            return false;
        }

        gathered.AddRange(histories.Finish());
        assetsRead++;
        cutAtSeal += histories.Truncated;
        steps += histories.Steps;
        return true;
    }
}
