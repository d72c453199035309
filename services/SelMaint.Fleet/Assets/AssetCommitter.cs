using SelMaint.Contracts.Api;
using SelMaint.Fleet.Facts;
using SelMaint.Platform;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// Commits the changes of all of a silo's assets in shared transactions, each with its outgoing messages.
/// </summary>
internal sealed class AssetCommitter
{
    private const int FactsPerCommit = 50_000;

    private readonly Store store;
    private readonly Coalescer<AssetChange, HashSet<AssetChange>> commits;

    public AssetCommitter(Store store)
    {
        this.store = store;
        commits = new(CommitAllAsync, change => 1 + change.NewFacts.Count, FactsPerCommit);
    }

    /// <returns>
    /// False if another activation of the asset has committed since this one read it. Nothing was written then.
    /// </returns>
    public async Task<bool> CommitAsync(AssetChange change)
    {
        try
        {
            return (await commits.SubmitAsync(change)).Contains(change);
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            // The fault may lie with another asset in the same transaction, which must not hold this one up.
            return (await CommitAllAsync([change])).Contains(change);
        }
    }

    private Task<HashSet<AssetChange>> CommitAllAsync(IReadOnlyList<AssetChange> submitted) =>
        store.WriteAsync(async transaction =>
        {
            var changes = await FenceAsync(transaction, submitted);
            await WriteSettingsAsync(transaction, changes);
            await FactRows.InsertAsync(transaction, [.. changes.SelectMany(change => change.NewFacts)]);
            await transaction.ExecuteManyAsync(
                "UPDATE fleet_facts SET verdict = $1 WHERE asset = $2 AND time = $3 AND number = $4",
                [.. changes.SelectMany(change => change.Rejudged)],
                (row, recorded) =>
                    row.Whole((long)recorded.Verdict)
                        .Text(recorded.Fact.Asset)
                        .Time(recorded.Fact.Time)
                        .Whole(recorded.Number)
            );
            await WriteCheckpointsAsync(transaction, changes);
            await WriteCyclesAsync(transaction, changes);
            await WriteMissionsAsync(transaction, changes);
            foreach (var change in changes)
            {
                change.Messages.ForEach(message => transaction.Publish(message, change.TraceParent));
            }

            return changes.ToHashSet();
        });

    // In order of id, so that two silos that both believe they hold some assets cannot deadlock.
    private static async Task<List<AssetChange>> FenceAsync(
        Transaction transaction,
        IReadOnlyList<AssetChange> submitted
    )
    {
        var changes = submitted.OrderBy(change => change.After.Id, StringComparer.Ordinal).ToList();
        var won = await transaction.ExecuteManyAsync(
            """
            INSERT INTO fleet_assets (id, version, fact_count) VALUES ($1, $2, $3)
            ON CONFLICT (id) DO UPDATE SET version = excluded.version, fact_count = excluded.fact_count
            WHERE fleet_assets.version = excluded.version - 1
            """,
            changes,
            (row, change) => row.Text(change.After.Id).Whole(change.After.Version).Whole(change.After.FactCount)
        );
        return [.. changes.Where((_, index) => won[index] == 1)];
    }

    private static async Task WriteSettingsAsync(Transaction transaction, List<AssetChange> changes)
    {
        await transaction.ExecuteManyAsync(
            "UPDATE fleet_assets SET design = $1, design_version = $2, sealed_at = $3, registration = $4 WHERE id = $5",
            [
                .. changes
                    .Where(change => SettingsOf(change.Before) != SettingsOf(change.After))
                    .Select(change => change.After),
            ],
            (row, asset) =>
                row.Text(asset.Registered!.Registration.Design)
                    .Whole(asset.DesignVersion)
                    .Time(asset.SealedAt)
                    .Text(Stored.Json(asset.Registered))
                    .Text(asset.Id)
        );
        foreach (var change in changes.Where(change => change.After.SealedAt != change.Before.SealedAt))
        {
            // What was still waiting from before the seal can no longer take effect.
            await transaction.ExecuteAsync(
                $"""
                UPDATE fleet_facts SET verdict = {Verdict.TooLate:D}
                WHERE asset = @Id AND time < @sealedAt AND verdict <> 0 AND verdict < {Verdict.Conflict:D};
                DELETE FROM fleet_checkpoints WHERE asset = @Id AND time < @sealedAt
                """,
                new { change.After.Id, sealedAt = change.After.SealedAt!.Value.UtcTicks }
            );
        }

        static (Registered?, long?, DateTimeOffset?) SettingsOf(AssetRecord asset) =>
            (asset.Registered, asset.DesignVersion, asset.SealedAt);
    }

    private static async Task WriteCheckpointsAsync(Transaction transaction, List<AssetChange> changes)
    {
        await transaction.ExecuteManyAsync(
            "DELETE FROM fleet_checkpoints WHERE asset = $1 AND time > $2",
            changes.FindAll(change => change.DropCheckpointsAfter is not null),
            (row, change) => row.Text(change.After.Id).Whole(change.DropCheckpointsAfter)
        );
        await transaction.InsertManyAsync(
            "fleet_checkpoints",
            "asset, time, state",
            ByAsset(changes, change => change.Checkpoints),
            (row, each) => row.Text(each.Asset).Time(each.Item.Time).Bytes(each.Item.Pack())
        );
    }

    private static async Task WriteCyclesAsync(Transaction transaction, List<AssetChange> changes)
    {
        var cycles = ByAsset(changes, change => change.Cycles);
        await transaction.ExecuteManyAsync(
            "DELETE FROM fleet_cycles WHERE asset = $1 AND component = $2 AND started_at = $3",
            cycles,
            (row, each) => row.Text(each.Asset).Text(each.Item.Key.Component).Whole(each.Item.Key.StartTicks)
        );
        await transaction.InsertManyAsync(
            "fleet_cycles",
            "asset, component, started_at, ended_at, cycle",
            cycles.FindAll(each => each.Item.Cycle is not null),
            (row, each) =>
                row.Text(each.Asset)
                    .Text(each.Item.Key.Component)
                    .Whole(each.Item.Key.StartTicks)
                    .Whole(each.Item.Cycle!.End?.Time.UtcTicks ?? long.MaxValue)
                    .Text(Stored.Json(each.Item.Cycle))
        );
    }

    private static async Task WriteMissionsAsync(Transaction transaction, List<AssetChange> changes)
    {
        var missions = ByAsset(changes, change => change.Missions);
        await transaction.ExecuteManyAsync(
            "DELETE FROM fleet_missions WHERE asset = $1 AND ended_at = $2",
            missions,
            (row, each) => row.Text(each.Asset).Time(each.Item.EndedAt)
        );
        await transaction.InsertManyAsync(
            "fleet_missions",
            "asset, ended_at, digest",
            missions.FindAll(each => each.Item.Digest is not null),
            (row, each) => row.Text(each.Asset).Time(each.Item.EndedAt).Text(each.Item.Digest)
        );
    }

    private static List<(string Asset, T Item)> ByAsset<T>(
        List<AssetChange> changes,
        Func<AssetChange, IEnumerable<T>> items
    ) => [.. changes.SelectMany(items, (change, item) => (change.After.Id, item))];
}
