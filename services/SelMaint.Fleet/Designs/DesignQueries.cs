using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>Reads the stored designs for the API.</summary>
internal static class DesignQueries
{
    private const int MostNamed = 5;

    /// <param name="version">The newest if null.</param>
    public static Task<string?> FindFileAsync(Store store, string id, long? version) =>
        store.FirstOrDefaultAsync<string>(
            """
            SELECT problem FROM fleet_designs WHERE id = @id AND version = COALESCE(@version, version)
            ORDER BY version DESC LIMIT 1
            """,
            new { id, version }
        );

    public static Task<Page<DesignVersion>> ListNewestAsync(Store store, bool archived, PageRequest page) =>
        Versions()
            .Where($"archived_at IS {(archived ? "NOT NULL" : "NULL")}")
            .Where("version = (SELECT MAX(version) FROM fleet_designs newer WHERE newer.id = fleet_designs.id)")
            .ReadAsync(store, page, (DesignVersion row) => row);

    public static Task<Page<DesignVersion>> ListVersionsAsync(Store store, string id, PageRequest page) =>
        Versions().WhereEquals("id", id).Descending().ReadAsync(store, page, (DesignVersion row) => row);

    /// <summary>Names the first few of the design's assets that meet the condition. Null if there are none.</summary>
    public static async Task<string?> NameAssetsAsync(Transaction transaction, string design, string condition)
    {
        var ids = await transaction.QueryAsync<string>(
            $"SELECT id FROM fleet_assets WHERE design = @design AND {condition} ORDER BY id LIMIT {MostNamed + 1}",
            new { design }
        );
        var named = string.Join(", ", ids.Take(MostNamed).Select(Names.Quote));
        return ids.Count switch
        {
            0 => null,
            > MostNamed => $"{named} and more",
            _ => named,
        };
    }

    private static Listing Versions() =>
        new(
            "fleet_designs LEFT JOIN fleet_archived_designs ON design = id",
            "created_at, created_by, archived_at",
            "id",
            "version#"
        );
}
