using System.Threading.Channels;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Http;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>
/// The messages of one connection that await their commit. Those that come during a commit share the next, so batches
/// grow with the load and nothing waits on a timer.
/// </summary>
/// <typeparam name="TReceipt">What acknowledges a message.</typeparam>
internal sealed class ReceiveBuffer<TReceipt>(MemoryBudget shared) : IDisposable
{
    /// <summary>How many unacknowledged messages a broker is asked to send ahead, and the most in one commit.</summary>
    public const ushort Window = 1_000;

    // MQTT numbers packets with 16 bits, so no broker can have more awaiting acknowledgement.
    private const int MaxWaiting = 65_536;
    private const long MaxWaitingBytes = 256 << 20;

    // Beyond this a feed draws on what all feeds share, so that one that is flooded cannot stop the others.
    private const long OwnBytes = PayloadReader.MaxBytes;

    private readonly Channel<(FeedMessage Message, TReceipt Receipt)> waiting = Channel.CreateBounded<(
        FeedMessage,
        TReceipt
    )>(MaxWaiting);
    private readonly Lock gate = new();
    private readonly MemoryBudget.Reservation reservation = shared.Open();
    private long waitingBytes;
    private volatile string? end;

    /// <summary>
    /// Never waits, since the client's thread also keeps the connection alive. What is not taken is not acknowledged.
    /// </summary>
    public void Add(FeedMessage message, TReceipt receipt)
    {
        lock (gate)
        {
            // Counted without this message, so that one of any size gets through to be kept as unreadable.
            if (end is null && HasRoomFor(waitingBytes) && waiting.Writer.TryWrite((message, receipt)))
            {
                waitingBytes += message.Payload.Length;
                return;
            }
        }

        End(
            "The broker sent more than SelMaint holds in memory, so the connection was renewed. "
                + "Messages at QoS 0 may have been missed."
        );
    }

    public void Dispose()
    {
        lock (gate)
        {
            End("The feed has stopped.");
            reservation.Dispose();
        }
    }

    public void End(string cause)
    {
        end ??= cause;
        waiting.Writer.TryComplete();
    }

    /// <summary>The next batch, in order of arrival.</summary>
    /// <exception cref="FeedException">The connection has ended.</exception>
    public async Task<List<(FeedMessage Message, TReceipt Receipt)>> TakeAsync(CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        if (!await waiting.Reader.WaitToReadAsync(stopping))
        {
            throw new FeedException(end!);
        }

        var batch = new List<(FeedMessage, TReceipt)>();
        var bytes = 0L;
        while (batch.Count < Window && bytes < PayloadReader.MaxBytes && waiting.Reader.TryRead(out var next))
        {
            batch.Add(next);
            bytes += next.Message.Payload.Length;
        }

        lock (gate)
        {
            waitingBytes -= bytes;
            _ = HasRoomFor(waitingBytes);
        }

        return batch;
    }

    private bool HasRoomFor(long bytes) =>
        bytes <= Math.Min(MaxWaitingBytes, OwnBytes + shared.LargestReservation)
        && reservation.TryResize(Math.Max(0, bytes - OwnBytes));
}
