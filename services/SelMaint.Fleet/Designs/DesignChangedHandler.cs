using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Assets;
using SelMaint.Platform.Messaging;
using SelMaint.Platform.Storage;

namespace SelMaint.Fleet.Designs;

/// <summary>
/// Recomputes the assets of a changed design. One that gets a fact or is read sooner recomputes itself then.
/// </summary>
internal sealed class DesignChangedHandler(AssetDirectory assets, DesignCatalog designs, Store store)
    : IHandler<DesignChanged>
{
    private const int AtOnce = 4;

    public async Task HandleAsync(IncomingMessage<DesignChanged> incoming, CancellationToken cancellation)
    {
        var outdated = await store.QueryAsync<string>(
            "SELECT id FROM fleet_assets WHERE design = @Design AND design_version < @Version",
            incoming.Message
        );
        var epoch = await designs.EpochAsync();
        await Parallel.ForEachAsync(
            outdated,
            new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellation },
            async (asset, _) => await assets.CallAsync(asset, grain => grain.RefreshAsync(epoch))
        );
    }
}
