using System.Collections.Concurrent;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>
/// The stored designs, cached in each silo. Versions are only ever added, so their count, the epoch, tells whether the
/// cache is current. Callers read it once for a whole batch, and so no fact is applied under a design that was replaced
/// before it came.
/// </summary>
internal sealed class DesignCatalog(Store store)
{
    private readonly ConcurrentDictionary<(string Id, long Version), Lazy<Task<Design>>> versions = new();
    private volatile Snapshot latest = new(0, []);

    public IEnumerable<string> KnownIds => latest.Versions.Keys;

    public Task<long> EpochAsync() => store.FirstOrDefaultAsync<long>("SELECT COUNT(*) FROM fleet_designs");

    /// <summary>The newest version as of at least this epoch, or null if there is no such design.</summary>
    public async ValueTask<Design?> LatestAsync(string id, long epoch)
    {
        var known = latest;
        if (known.Epoch < epoch)
        {
            var rows = await store.QueryAsync<NewestRow>(
                "SELECT id, MAX(version) AS version FROM fleet_designs GROUP BY id"
            );
            known = new Snapshot(rows.Sum(row => row.Version), rows.ToDictionary(row => row.Id, row => row.Version));
            latest = known;
            foreach (var outdated in versions.Keys.Where(key => key.Version < known.Versions.GetValueOrDefault(key.Id)))
            {
                versions.TryRemove(outdated, out _);
            }
        }

        return known.Versions.TryGetValue(id, out var version) ? await GetAsync(id, version) : null;
    }

    public async ValueTask<Design> GetAsync(string id, long version)
    {
        var loading = versions.GetOrAdd(
            (id, version),
            static (key, self) => new(() => Task.Run(() => self.LoadAsync(key.Id, key.Version))),
            this
        );
        try
        {
            return await loading.Value;
        }
        catch
        {
            versions.TryRemove(KeyValuePair.Create((id, version), loading));
            throw;
        }
    }

    private async Task<Design> LoadAsync(string id, long version) =>
        new(
            id,
            version,
            Stored.Parse<Problem>(
                await store.FirstOrDefaultAsync<string>(
                    "SELECT problem FROM fleet_designs WHERE id = @id AND version = @version",
                    new { id, version }
                ) ?? throw new InvalidOperationException($"Version {version} of the design {id} is not stored.")
            )
        );

    private sealed record Snapshot(long Epoch, Dictionary<string, long> Versions);

    private sealed record NewestRow(string Id, long Version);
}
