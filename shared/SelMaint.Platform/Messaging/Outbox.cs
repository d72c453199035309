using System.Text.Json;
using System.Threading.Channels;
using SelMaint.Contracts;
using SelMaint.Contracts.Messages;

namespace SelMaint.Platform.Messaging;

/// <summary>
/// Addresses what a transaction publishes, and passes it to this process's sender once it is committed.
/// </summary>
public sealed class Outbox
{
    /// <summary>How long a process has to send a message before any other may.</summary>
    internal static readonly TimeSpan Lease = TimeSpan.FromSeconds(5);

    // What does not fit is still stored, and is sent from there when its lease ends.
    private const int Capacity = 10_000;

    // What is sent in well under a lease.
    private const int Backlog = 2_000;
    private static readonly TimeSpan BacklogPause = TimeSpan.FromMilliseconds(10);

    private readonly Channel<Envelope> committed = Channel.CreateBounded<Envelope>(Capacity);
    private readonly ILookup<Type, string> queues;
    private readonly bool hasPublicExchange;
    private readonly TimeProvider clock;
    private long lastCreatedAt;

    internal Outbox(IEnumerable<QueueBinding> bindings, bool hasPublicExchange, TimeProvider clock)
    {
        queues = bindings.ToLookup(binding => binding.MessageType, binding => binding.Queue);
        this.hasPublicExchange = hasPublicExchange;
        this.clock = clock;
    }

    internal ChannelReader<Envelope> Committed => committed.Reader;

    /// <summary>
    /// Waits while this process commits faster than it sends. Messages would otherwise outstay their lease, and go out
    /// twice and out of order.
    /// </summary>
    public async Task UntilRoomAsync(CancellationToken cancellation)
    {
        while (committed.Reader.Count > Backlog)
        {
            await Task.Delay(BacklogPause, cancellation);
        }
    }

    internal List<Envelope> Address(object message, string? traceParent, int weight) =>
        Address(message, queues[message.GetType()], traceParent, weight);

    internal List<Envelope> AddressOutside(PublicEvent news, string? traceParent) => Address(news, [], traceParent, 1);

    private List<Envelope> Address(object message, IEnumerable<string> inside, string? traceParent, int weight)
    {
        var contract = MessageAttribute.Of(message.GetType());
        var targets = inside.Concat(contract.IsPublic && hasPublicExchange ? [Envelope.PublicExchange] : []).ToList();
        var body = targets.Count == 0 ? [] : JsonSerializer.SerializeToUtf8Bytes(message, ContractJson.Options);
        var createdAt = NextCreationTime();
        return targets.ConvertAll(queue => new Envelope(
            Guid.CreateVersion7().ToString(),
            queue,
            contract.Type,
            createdAt,
            weight,
            createdAt + Lease.Ticks,
            traceParent,
            body
        ));
    }

    /// <summary>What does not fit stays in the store, and is picked up from there when its lease ends.</summary>
    internal void HandOver(IEnumerable<Envelope> envelopes)
    {
        foreach (var envelope in envelopes)
        {
            _ = committed.Writer.TryWrite(envelope);
        }
    }

    // Strictly rising, so that messages read back from the store keep their order.
    private long NextCreationTime()
    {
        lock (committed)
        {
            lastCreatedAt = Math.Max(lastCreatedAt + 1, clock.GetUtcNow().UtcTicks);
            return lastCreatedAt;
        }
    }
}
