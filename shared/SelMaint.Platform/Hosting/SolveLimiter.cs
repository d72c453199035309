using System.Threading.RateLimiting;
using SelMaint.Platform.Http;

namespace SelMaint.Platform.Hosting;

/// <summary>
/// Lets a process solve only a few problems on request at a time, whichever of its services is asked.
/// </summary>
public sealed class SolveLimiter : IDisposable
{
    private const int MaxWaiting = 64;

    private readonly ConcurrencyLimiter turns = new(
        new ConcurrencyLimiterOptions { PermitLimit = Math.Max(4, Environment.ProcessorCount), QueueLimit = MaxWaiting }
    );

    /// <exception cref="RefusedException">Too many are waiting.</exception>
    public async Task<IDisposable> TakeTurnAsync(CancellationToken cancellation) =>
        await turns.AcquireAsync(1, cancellation) is { IsAcquired: true } turn
            ? turn
            : throw RefusedException.Busy($"{MaxWaiting} problems are already waiting to be solved.");

    public void Dispose() => turns.Dispose();
}
