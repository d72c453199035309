using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Silo;
using SelMaint.Platform.Hosting;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// After an upgrade, recomputes the assets one by one under this release's rules. One that gets a fact or is read
/// sooner recomputes itself then.
/// </summary>
internal sealed partial class RulesUpgrade(
    AssetDirectory assets,
    AssetTables tables,
    DesignCatalog designs,
    SiloStartup silo,
    ILogger<RulesUpgrade> log
) : BackgroundService
{
    private const int AssetsPerPage = 500;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await silo.Started.WaitAsync(stoppingToken);
        var page = await PageAfterAsync("");
        while (page.Count > 0)
        {
            foreach (var asset in page)
            {
                stoppingToken.ThrowIfCancellationRequested();
                await Repeat.UntilAvailableAsync(() => TryRecomputeAsync(asset), stoppingToken);
            }

            page = await PageAfterAsync(page[^1]);
        }

        Task<List<string>> PageAfterAsync(string last) =>
            Repeat.UntilAvailableAsync(() => tables.UnderOldRulesAsync(last, AssetsPerPage), stoppingToken);
    }

    private async Task<bool> TryRecomputeAsync(string asset)
    {
        try
        {
            var epoch = await designs.EpochAsync();
            await assets.CallAsync(asset, grain => grain.RefreshAsync(epoch));
            return true;
        }
        catch (InvalidOperationException error)
        {
            LogFailed(error, asset);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Asset {Asset} could not be recomputed. The next start will try again.")]
    private partial void LogFailed(Exception error, string asset);
}
