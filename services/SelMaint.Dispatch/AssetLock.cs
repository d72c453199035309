using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch;

internal static class AssetLock
{
    /// <summary>
    /// Whoever changes an asset's lanes, tasks or completions takes this first, and no other asset's afterwards.
    /// </summary>
    public static Task LockAssetAsync(this Transaction transaction, params IEnumerable<string> assets) =>
        transaction.LockAllAsync(assets.Select(asset => $"dispatch of {asset}"));

    public static Task<T> WriteAssetAsync<T>(this Store store, string asset, Func<Transaction, Task<T>> write) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.LockAssetAsync(asset);
            return await write(transaction);
        });

    public static Task WriteAssetAsync(this Store store, string asset, Func<Transaction, Task> write) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.LockAssetAsync(asset);
            await write(transaction);
        });
}
