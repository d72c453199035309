using MassTransit;
using Microsoft.Extensions.Logging;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Parks a message that this installation did not send, before any handler sees it. It has no stored row, so it would
/// pass for a second copy of a message already handled, and be dropped.
/// </summary>
internal sealed partial class StrangerFilter(
    string queue,
    SenderMark mark,
    Store store,
    TimeProvider clock,
    ILogger<StrangerFilter> log
) : IFilter<ReceiveContext>
{
    private const string Cause = "This installation of SelMaint did not send the message.";

    public async Task Send(ReceiveContext context, IPipe<ReceiveContext> next)
    {
        var isProbe = context.TransportHeaders.TryGetHeader(QueueProbe.Header, out _) && context.Body.Length == 0;
        if (!isProbe && await Repeat.UntilAvailableAsync(() => KeepOrParkAsync(context), context.CancellationToken))
        {
            await next.Send(context);
        }
    }

    public void Probe(ProbeContext context) => context.CreateFilterScope("strangers");

    /// <returns>False if it was parked.</returns>
    private async Task<bool> KeepOrParkAsync(ReceiveContext context)
    {
        var headers = context.TransportHeaders;
        if (headers.TryGetHeader(SenderMark.Header, out var sender) && Equals(sender, await mark.ForAsync(queue)))
        {
            return true;
        }

        // Release 1.0.0 marked nothing, and a restored database has a new mark.
        if (
            headers.TryGetHeader(MessageHeaders.MessageId, out var id)
            && Guid.TryParse(id.ToString(), out var known)
            && await ParkedMessages.IsAwaitedAsync(store, queue, known.ToString())
        )
        {
            return true;
        }

        var parked = await ParkedMessages.AddAsync(store, queue, context.Body.GetBytes(), Cause, clock.GetUtcNow());
        LogParked(parked, queue, Cause);
        return false;
    }

    [LoggerMessage(LogLevel.Error, "Parked message {Id} of {Queue}: {Cause}")]
    private partial void LogParked(string id, string queue, string cause);
}
