using System.Collections.Concurrent;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Units;

/// <summary>Gives <see cref="UnitRules"/> what they need to know, and stores what they learn.</summary>
internal sealed class UnitCatalog(Store store, IDesignLookup designs)
{
    private readonly ConcurrentDictionary<string, (long Version, DesignUnits Units)> newest = [];

    /// <summary>Costs nothing if no reading states a unit.</summary>
    /// <param name="isTrial">Whether nothing is to be stored.</param>
    public async Task<T> ApplyAsync<T>(IEnumerable<StatedFact> facts, Func<UnitRules, T> apply, bool isTrial = false)
    {
        var assets = facts.Where(each => each.Unit is not null).Select(each => each.Fact.Asset).ToHashSet();
        if (assets.Count == 0)
        {
            return apply(new UnitRules(new Dictionary<string, DesignUnits>(), []));
        }

        return await store.WriteAsync(async transaction =>
        {
            var rows = await transaction.QueryAmongAsync<UnitRow>(
                "SELECT asset, component, sensor, unit FROM ingest_units WHERE asset",
                assets
            );
            var rules = new UnitRules(
                await DesignsOfAsync(transaction, assets),
                rows.ToDictionary(row => new Gauge(row.Asset, row.Component, row.Sensor), row => row.Unit)
            );
            var result = apply(rules);
            await transaction.ExecuteManyAsync(
                """
                INSERT INTO ingest_units (asset, component, sensor, unit) VALUES (@Asset, @Component, @Sensor, @Unit)
                ON CONFLICT DO NOTHING
                """,
                rules
                    .Added.Where(_ => !isTrial)
                    .Select(each => new UnitRow(each.Key.Asset, each.Key.Component, each.Key.Sensor, each.Value))
            );
            return result;
        });
    }

    private async Task<Dictionary<string, DesignUnits>> DesignsOfAsync(Transaction transaction, HashSet<string> assets)
    {
        var byAsset = new Dictionary<string, DesignUnits>();
        foreach (var (asset, design, version) in await designs.DesignsOfAsync(transaction, assets))
        {
            if (!newest.TryGetValue(design, out var known) || known.Version != version)
            {
                known = (version, new DesignUnits(await designs.ReadDesignAsync(transaction, design, version)));
                newest[design] = known;
            }

            byAsset[asset] = known.Units;
        }

        return byAsset;
    }

    private sealed record UnitRow(string Asset, string Component, string Sensor, string Unit);
}
