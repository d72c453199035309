using SelMaint.Contracts.Messages;
using SelMaint.Fleet.Designs;
using SelMaint.Platform.Messaging;

namespace SelMaint.Fleet.Assets;

/// <summary>Takes an asset through a deferred replay. The message stays pending until that is done.</summary>
internal sealed class DeferredReplayHandler(AssetDirectory assets, DesignCatalog designs, TimeProvider clock)
    : IHandler<ReplayDeferred>
{
    // So that a mission's end, which cuts the wait short, is noticed.
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(200);

    // Leaves the other processors to facts that come in order.
    private static readonly SemaphoreSlim Replaying = new(Math.Max(1, Environment.ProcessorCount / 2));

    public async Task HandleAsync(IncomingMessage<ReplayDeferred> incoming, CancellationToken cancellation)
    {
        while (await StepAsync(incoming.Message.Asset, cancellation) is { } wait)
        {
            await Task.Delay(wait < LongestPause ? wait : LongestPause, clock, cancellation);
        }
    }

    private async Task<TimeSpan?> StepAsync(string asset, CancellationToken cancellation)
    {
        await Replaying.WaitAsync(cancellation);
        try
        {
            var epoch = await designs.EpochAsync();
            return await assets.CallAsync(asset, grain => grain.CatchUpAsync(epoch));
        }
        finally
        {
            Replaying.Release();
        }
    }
}
