using SelMaint.Contracts.Api;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;
using SelMaint.Fleet.Facts;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>The assets' tables. <see cref="AssetCommitter"/> does the writing.</summary>
internal sealed class AssetTables(Store store, AssetCommitter committer) : IAssetStore
{
    public Task<bool> CommitAsync(AssetChange change) => committer.CommitAsync(change);

    public async Task<AssetRecord> RecordAsync(string asset)
    {
        var row = await store.FirstOrDefaultAsync<AssetRow>(
            """
            SELECT version, fact_count, design_version, sealed_at, registration, rules_version, retired_at, schedule,
                is_behind
            FROM fleet_assets WHERE id = @asset
            """,
            new { asset }
        );
        return row is null
            ? AssetRecord.Unknown(asset)
            : new AssetRecord(
                asset,
                row.Version,
                row.FactCount,
                Stored.ParseOrNull<Registered>(row.Registration),
                row.DesignVersion,
                row.SealedAt,
                row.RulesVersion
            )
            {
                RetiredAt = row.RetiredAt,
                Schedule = Stored.ParseOrNull<Schedule>(row.Schedule),
                IsBehind = row.IsBehind,
            };
    }

    /// <summary>Some of the registered assets that an earlier release has computed, by id.</summary>
    public Task<List<string>> UnderOldRulesAsync(string after, int limit) =>
        store.QueryAsync<string>(
            $"""
            SELECT id FROM fleet_assets
            WHERE rules_version < {AssetRecord.CurrentRules} AND design IS NOT NULL AND id > @after
            ORDER BY id LIMIT @limit
            """,
            new { after, limit }
        );

    /// <summary>By component, oldest first.</summary>
    public async Task<ILookup<string, CycleEnd>> CyclesEndedBeforeAsync(string asset, DateTimeOffset time)
    {
        var rows = await store.QueryAsync<CycleRow>(
            "SELECT component, cycle FROM fleet_cycles WHERE asset = @asset AND ended_at < @before ORDER BY started_at",
            new { asset, before = time.UtcTicks }
        );
        return rows.ToLookup(row => row.Component, row => Stored.Parse<Cycle>(row.Cycle).End!);
    }

    public async Task<Checkpoint?> CheckpointAsync(string asset, DateTimeOffset notAfter)
    {
        var packed = await store.FirstOrDefaultAsync<byte[]>(
            "SELECT state FROM fleet_checkpoints WHERE asset = @asset AND time <= @time ORDER BY time DESC LIMIT 1",
            new { asset, time = notAfter.UtcTicks }
        );
        return packed is null ? null : PackedCheckpoints.Unpack(packed);
    }

    public async Task<bool> HasMoreFactsAsync(string asset, DateTimeOffset from, int count) =>
        await store.FirstOrDefaultAsync<long?>(
            "SELECT time FROM fleet_facts WHERE asset = @asset AND time >= @from ORDER BY time LIMIT 1 OFFSET @count",
            new
            {
                asset,
                from = from.UtcTicks,
                count,
            }
        )
            is not null;

    public async Task<StoredResults> ResultsAsync(string asset, DateTimeOffset? since)
    {
        var range = new { asset, since = since?.UtcTicks ?? 0 };
        var cycles = await store.QueryAsync<CycleRow>(
            "SELECT component, cycle FROM fleet_cycles WHERE asset = @asset AND ended_at >= @since",
            range
        );
        var missions = await store.QueryAsync<MissionRow>(
            "SELECT ended_at, digest FROM fleet_missions WHERE asset = @asset AND ended_at >= @since",
            range
        );
        return new StoredResults(
            since,
            cycles
                .Select(row => (row.Component, Cycle: Stored.Parse<Cycle>(row.Cycle)))
                .ToDictionary(each => new CycleKey(each.Component, each.Cycle.StartedAt), each => each.Cycle),
            missions.ToDictionary(row => row.EndedAt, row => row.Digest)
        );
    }

    public IAsyncEnumerable<List<RecordedFact>> FactsAsync(
        string asset,
        DateTimeOffset from,
        DateTimeOffset until,
        FactSelection selection = default
    ) => FactRows.ReadAsync(store, asset, from, until, selection);

    private sealed record AssetRow(
        long Version,
        long FactCount,
        long? DesignVersion,
        DateTimeOffset? SealedAt,
        string? Registration,
        long RulesVersion,
        DateTimeOffset? RetiredAt,
        string? Schedule,
        bool IsBehind
    );

    private sealed record CycleRow(string Component, string Cycle);

    private sealed record MissionRow(DateTimeOffset EndedAt, string Digest);
}
