using SelMaint.Fleet.Components;
using SelMaint.Fleet.Facts;
using SelMaint.Fleet.History;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>Reads back what <see cref="AssetCommitter"/> has written.</summary>
internal sealed class AssetTables(Store store)
{
    public async Task<AssetRecord> RecordAsync(string asset)
    {
        var (version, factCount, designVersion, sealedAt, registered) = await store.FirstOrDefaultAsync<(
            long,
            long,
            long?,
            long?,
            string?
        )>(
            "SELECT version, fact_count, design_version, sealed_at, registration FROM fleet_assets WHERE id = @asset",
            new { asset }
        );
        var registration = registered is null ? null : Stored.Parse<Registered>(registered);
        return new AssetRecord(
            asset,
            version,
            factCount,
            registration,
            designVersion,
            sealedAt is { } ticks ? Stored.Time(ticks) : null
        );
    }

    public async Task<Checkpoint?> CheckpointAsync(string asset, DateTimeOffset notAfter) =>
        await store.FirstOrDefaultAsync<byte[]>(
            "SELECT state FROM fleet_checkpoints WHERE asset = @asset AND time <= @time ORDER BY time DESC LIMIT 1",
            new { asset, time = notAfter.UtcTicks }
        )
            is { } packed
            ? Checkpoint.Unpack(packed)
            : null;

    public async Task<EarlierFindings> FindingsAsync(string asset, DateTimeOffset? since)
    {
        var range = new { asset, since = since?.UtcTicks ?? 0 };
        var cycles = await store.QueryAsync<(string Component, string Json)>(
            "SELECT component, cycle FROM fleet_cycles WHERE asset = @asset AND ended_at >= @since",
            range
        );
        var missions = await store.QueryAsync<(long EndedAt, string Digest)>(
            "SELECT ended_at, digest FROM fleet_missions WHERE asset = @asset AND ended_at >= @since",
            range
        );
        return new EarlierFindings(
            since,
            cycles
                .Select(row => (row.Component, Cycle: Stored.Parse<Cycle>(row.Json)))
                .ToDictionary(each => new CycleKey(each.Component, each.Cycle.StartedAt), each => each.Cycle),
            missions.ToDictionary(row => Stored.Time(row.EndedAt), row => row.Digest)
        );
    }

    public IAsyncEnumerable<List<RecordedFact>> FactsAsync(string asset, DateTimeOffset from, DateTimeOffset to) =>
        FactRows.ReadAsync(store, asset, from, to);
}
