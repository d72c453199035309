using SelMaint.Contracts.Api;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Facts;
using SelMaint.Fleet.History;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Assets;

/// <summary>Reads back what <see cref="AssetCommitter"/> has written.</summary>
internal sealed class AssetTables(Store store)
{
    public async Task<AssetRecord> RecordAsync(string asset)
    {
        var row = await store.FirstOrDefaultAsync<AssetRow>(
            "SELECT version, fact_count, design_version, sealed_at, registration FROM fleet_assets WHERE id = @asset",
            new { asset }
        ) ?? new AssetRow(0, 0, null, null, null);
        var registered = Stored.ParseOrNull<Registered>(row.Registration);
        return new AssetRecord(asset, row.Version, row.FactCount, registered, row.DesignVersion, row.SealedAt);
    }

    public Task<Page<AssetEntry>> ListAsync(string? design, PageRequest page) =>
        new Listing("fleet_assets", "design, design_version", "id")
            .Where("design IS NOT NULL")
            .WhereEquals("design", design)
            .ReadAsync(store, page, (AssetEntry row) => row);

    public Task<Page<CycleEnd>> ListFinishedCyclesAsync(string asset, string component, PageRequest page) =>
        new Listing("fleet_cycles", "cycle", "started_at#")
            .WhereEquals("asset", asset)
            .WhereEquals("component", component)
            .Where("ended_at <", long.MaxValue)
            .ReadAsync(store, page, (string json) => Stored.Parse<Cycle>(json).End!);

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
        var cycles = await store.QueryAsync<CycleRow>(
            "SELECT component, cycle FROM fleet_cycles WHERE asset = @asset AND ended_at >= @since",
            range
        );
        var missions = await store.QueryAsync<MissionRow>(
            "SELECT ended_at, digest FROM fleet_missions WHERE asset = @asset AND ended_at >= @since",
            range
        );
        return new EarlierFindings(
            since,
            cycles
                .Select(row => (row.Component, Cycle: Stored.Parse<Cycle>(row.Cycle)))
                .ToDictionary(each => new CycleKey(each.Component, each.Cycle.StartedAt), each => each.Cycle),
            missions.ToDictionary(row => row.EndedAt, row => row.Digest)
        );
    }

    public IAsyncEnumerable<List<RecordedFact>> FactsAsync(string asset, DateTimeOffset from, DateTimeOffset to) =>
        FactRows.ReadAsync(store, asset, from, to);

    private sealed record AssetRow(
        long Version,
        long FactCount,
        long? DesignVersion,
        DateTimeOffset? SealedAt,
        string? Registration
    );

    private sealed record CycleRow(string Component, string Cycle);

    private sealed record MissionRow(DateTimeOffset EndedAt, string Digest);
}
