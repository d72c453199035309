using SelMaint.Contracts.Problems;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

internal sealed class DesignLookup : IDesignLookup
{
    public Task<List<AssetDesign>> DesignsOfAsync(Transaction transaction, IEnumerable<string> assets) =>
        transaction.QueryAmongAsync<AssetDesign>(
            """
            SELECT id AS asset, design,
                (SELECT MAX(version) FROM fleet_designs WHERE fleet_designs.id = fleet_assets.design) AS version
            FROM fleet_assets WHERE design IS NOT NULL AND id
            """,
            assets
        );

    public async Task<Problem> ReadDesignAsync(Transaction transaction, string design, long version)
    {
        var rows = await transaction.QueryAsync<string>(
            "SELECT problem FROM fleet_designs WHERE id = @design AND version = @version",
            new { design, version }
        );
        return Stored.Parse<Problem>(rows.Single());
    }
}
