using System.Threading.Channels;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>
/// The messages of one connection that await their commit. Those that come during a commit share the next, so batches
/// grow with the load and nothing waits on a timer.
/// </summary>
/// <typeparam name="TReceipt">What acknowledges a message.</typeparam>
internal sealed class ReceiveBuffer<TReceipt>
{
    /// <summary>How many unacknowledged messages a broker is asked to send ahead, and the most in one commit.</summary>
    public const ushort Window = 1_000;

    // MQTT numbers packets with 16 bits, so no broker can have more awaiting acknowledgement.
    private const int MaxWaiting = 65_536;
    private const long MaxWaitingBytes = 256 << 20;

    private readonly Channel<(FeedMessage Message, TReceipt Receipt)> waiting = Channel.CreateBounded<(
        FeedMessage,
        TReceipt
    )>(MaxWaiting);
    private long waitingBytes;
    private volatile string? end;

    /// <summary>
    /// Never waits, since the client's thread also keeps the connection alive. What is not taken is not acknowledged.
    /// </summary>
    public void Add(FeedMessage message, TReceipt receipt)
    {
        if (
            Interlocked.Add(ref waitingBytes, message.Payload.Length) - message.Payload.Length > MaxWaitingBytes
            || !waiting.Writer.TryWrite((message, receipt))
        )
        {
            End(
                "The broker sent more than SelMaint holds in memory, so the connection was renewed. "
                    + "Messages at QoS 0 may have been missed."
            );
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

        Interlocked.Add(ref waitingBytes, -bytes);
        return batch;
    }
}
