using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;

namespace SelMaint.Platform.Http;

/// <summary>
/// Bounds the memory that requests take, by letting only a few large bodies be read and worked on at once.
/// </summary>
internal sealed class LargeBodies : IDisposable
{
    public const int FromBytes = 1024 * 1024;

    // With a body's own limit, this bounds the memory that uploads can hold.
    public const int AtOnce = 8;

    private const int MaxWaiting = 64;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly ConcurrencyLimiter turns = new(
        new ConcurrencyLimiterOptions { PermitLimit = AtOnce, QueueLimit = MaxWaiting }
    );

    /// <summary>Waits for a turn, which the request keeps until it has been answered.</summary>
    public async Task TakeTurnAsync(HttpContext http)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        waiting.CancelAfter(LongestWait);
        try
        {
            http.Response.RegisterForDispose(
                await turns.AcquireAsync(1, waiting.Token) is { IsAcquired: true } turn ? turn : throw Busy()
            );
        }
        catch (OperationCanceledException) when (!http.RequestAborted.IsCancellationRequested)
        {
            throw Busy();
        }
    }

    public void Dispose() => turns.Dispose();

    private static RefusedException Busy() =>
        RefusedException.Busy(
            $"{AtOnce} bodies of more than {FromBytes >> 20} MB are already being worked on. "
                + "Send this one again, or in smaller parts."
        );
}
