using SelMaint.Contracts.Api;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>Reads the stored designs for the API.</summary>
internal static class DesignQueries
{
    /// <param name="version">The newest if null.</param>
    public static Task<string?> FindFileAsync(Store store, string id, long? version) =>
        store.FirstOrDefaultAsync<string>(
            """
            SELECT problem FROM fleet_designs WHERE id = @id AND version = COALESCE(@version, version)
            ORDER BY version DESC LIMIT 1
            """,
            new { id, version }
        );

    public static Task<Page<DesignVersion>> ListNewestAsync(Store store, PageRequest page) =>
        Versions()
            .Where("version = (SELECT MAX(version) FROM fleet_designs newer WHERE newer.id = fleet_designs.id)")
            .ReadAsync(store, page, (DesignVersion row) => row);

    public static Task<Page<DesignVersion>> ListVersionsAsync(Store store, string id, PageRequest page) =>
        Versions().WhereEquals("id", id).Descending().ReadAsync(store, page, (DesignVersion row) => row);

    private static Listing Versions() => new("fleet_designs", "created_at, created_by", "id", "version#");
}
