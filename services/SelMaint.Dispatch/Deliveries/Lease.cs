using SelMaint.Platform.Storage;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>Another process has taken the delivery over, or its subscription is gone.</summary>
internal sealed class LeaseLostException : Exception;

/// <summary>
/// One process's sole right to work on a delivery, and so on its lane. It runs out if the process dies or freezes.
/// </summary>
internal sealed class Lease(Store store, TimeProvider clock, string token, Delivery delivery, DateTimeOffset takenAt)
{
    // Outlasts a call that starts just before the next renewal, with time left to record its outcome.
    public static readonly TimeSpan Length = OutboundClient.CallTimeout + TimeSpan.FromSeconds(10);

    // Renewing is a write, which quick calls in a row should not each pay for.
    private static readonly TimeSpan RenewAfter = TimeSpan.FromSeconds(5);

    private DateTimeOffset renewedAt = takenAt;

    public Delivery Delivery => delivery;

    /// <summary>Makes sure that the lease outlasts one more outbound call.</summary>
    public Task KeepAsync() =>
        clock.GetUtcNow() - renewedAt < RenewAfter ? Task.CompletedTask : WriteAsync(_ => Task.FromResult(true));

    /// <summary>Commits the work under the asset's lock, only if the lease is still held, and renews it.</summary>
    public async Task<T> WriteAsync<T>(Func<Transaction, Task<T>> write)
    {
        var now = clock.GetUtcNow();
        var result = await store.WriteAssetAsync(delivery.Asset, async transaction =>
        {
            var held = await transaction.ExecuteAsync(
                "UPDATE dispatch_deliveries SET due_at = @until WHERE id = @Id AND lease = @token",
                new
                {
                    delivery.Id,
                    token,
                    until = (now + Length).UtcTicks,
                }
            );
            return held == 1 ? await write(transaction) : throw new LeaseLostException();
        });
        renewedAt = now;
        return result;
    }

    public Task WriteAsync(Func<Transaction, Task> write) =>
        WriteAsync(async transaction =>
        {
            await write(transaction);
            return true;
        });
}
