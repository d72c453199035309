using SelMaint.Contracts.Api;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Designs;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Facts;

/// <summary>Tells a waiting fact of the known id that it probably meant.</summary>
internal sealed class NearMatches(Store store, AssetTables tables, DesignCatalog designs)
{
    public async Task<List<FactEntry>> NameInAsync(IReadOnlyList<FactEntry> entries)
    {
        var known = new Dictionary<string, (List<string> Assets, Design? Design)>();
        foreach (var asset in entries.Where(IsWaiting).Select(entry => entry.Fact.Asset).Distinct())
        {
            var record = await tables.RecordAsync(asset);
            known[asset] = record.Registered is { } registered
                ? ([], await designs.GetAsync(registered.Registration.Design, record.DesignVersion!.Value))
                : (await RegisteredLikeAsync(asset), null);
        }

        return [.. entries.Select(entry => IsWaiting(entry) ? Named(entry) : entry)];

        FactEntry Named(FactEntry entry)
        {
            var (assets, design) = known[entry.Fact.Asset];
            return LooseId.WithNearMatch(entry, assets, design);
        }
    }

    private static bool IsWaiting(FactEntry entry) => entry.Status == FactStatus.Waiting;

    private async Task<List<string>> RegisteredLikeAsync(string asset)
    {
        var similar = await AssetQueries.SimilarAsync(store, asset);
        return [.. similar.Where(other => other.IsRegistered).Select(other => other.Id)];
    }
}
