using SelMaint.Contracts.Api;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>
/// Designs that are out of use. They keep every version, and their retired assets keep their histories.
/// </summary>
internal static class DesignArchive
{
    public static async Task<bool> HoldsAsync(Store store, string design) =>
        await store.FirstOrDefaultAsync<string>(
            "SELECT design FROM fleet_archived_designs WHERE design = @design",
            new { design }
        )
            is not null;

    /// <exception cref="ConflictException">An asset in service has the design.</exception>
    public static async Task AddAsync(Transaction transaction, string design, string by, DateTimeOffset now)
    {
        if (await DesignQueries.NameAssetsAsync(transaction, design, "retired_at IS NULL") is { } assets)
        {
            throw new ConflictException(
                $"Assets in service have this design: {assets}. Retire them, or register them under another, first."
            );
        }

        await transaction.ExecuteAsync(
            """
            INSERT INTO fleet_archived_designs (design, archived_at, archived_by) VALUES (@design, @ticks, @by)
            ON CONFLICT DO NOTHING
            """,
            new
            {
                design,
                by,
                ticks = now.UtcTicks,
            }
        );
    }

    public static Task RemoveAsync(Transaction transaction, string design) =>
        transaction.ExecuteAsync("DELETE FROM fleet_archived_designs WHERE design = @design", new { design });
}
