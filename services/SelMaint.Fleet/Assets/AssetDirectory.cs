using SelMaint.Domain.Assets;
using SelMaint.Fleet.Silo;
using SelMaint.Platform;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// Calls asset grains, and reports a silo that is starting, moving grains or gone as the passing trouble that it is.
/// </summary>
internal sealed class AssetDirectory(IGrainFactory grains, SiloStartup silo)
{
    private static readonly TimeSpan StartupPatience = TimeSpan.FromSeconds(10);

    public static bool IsPassing(Exception error) =>
        error
            is UnavailableException
                or AssetMovedException
                or TimeoutException
                or OrleansException
                or OperationCanceledException;

    /// <returns>Null if the asset is not registered.</returns>
    public async Task<AssetView?> ViewAsync(string asset, long designEpoch) =>
        (await CallAsync(asset, grain => grain.ViewAsync(designEpoch))).Value;

    public async Task<T> CallAsync<T>(string asset, Func<IAssetGrain, Task<T>> call)
    {
        try
        {
            await silo.Started.WaitAsync(StartupPatience);
            return await call(grains.GetGrain<IAssetGrain>(asset));
        }
        catch (Exception error) when (error is not UnavailableException && IsPassing(error))
        {
            throw new UnavailableException("The silo that holds the asset is not answering.", error);
        }
    }
}
