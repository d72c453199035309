using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>
/// Gives a redelivered message the time of its first delivery. A broker marks a redelivery and keeps its packet number,
/// so the number, a digest and the time are stored before any fact that depends on them. Numbers are used again after
/// 65,535 messages or sooner, so only the latest are believed: those whose acknowledgements may have been lost.
/// </summary>
internal sealed class ArrivalTimes(FeedRun run)
{
    private const int Believed = 10_000;

    private Dictionary<long, (string Digest, long ArrivedAt)> earlier = [];
    private long latest;

    /// <summary>Once for each connection, since redeliveries come only at its start.</summary>
    public async Task LoadAsync()
    {
        var rows = await run.WriteAsync(transaction =>
            transaction.QueryAsync<(long Packet, string Digest, long ArrivedAt)>(
                "SELECT packet, digest, arrived_at FROM ingest_arrivals WHERE feed = @Id ORDER BY arrived_at "
                    + $"DESC LIMIT {Believed}",
                new { run.Id }
            )
        );
        earlier = rows.ToDictionary(row => row.Packet, row => (row.Digest, row.ArrivedAt));
    }

    /// <summary>
    /// Times rise strictly, so that a burst from one sensor keeps its order and no two samples share an identity.
    /// </summary>
    public FeedMessage Stamp(string topic, byte[] payload, bool isRetained, ushort packet, bool isRedelivery)
    {
        latest = Math.Max(latest + TimeSpan.TicksPerMicrosecond, run.Clock.GetUtcNow().UtcTicks);
        var message = new FeedMessage(topic, payload, Stored.Time(latest), isRetained);
        return isRedelivery && earlier.TryGetValue(packet, out var first) && first.Digest == message.Digest()
            ? message with
            {
                ReceivedAt = Stored.Time(first.ArrivedAt),
            }
            : message;
    }

    /// <summary>
    /// Costs nothing for messages that carry their own time, or at QoS 0, where there is no number and no redelivery.
    /// </summary>
    public Task RememberAsync(IEnumerable<(ReadMessage Read, ushort Packet)> messages) =>
        messages.Where(each => each.Read.DependsOnArrival && each.Packet != 0).ToList() is { Count: > 0 } timed
            ? run.WriteAsync(transaction =>
                transaction.ExecuteManyAsync(
                    """
                    INSERT INTO ingest_arrivals (feed, packet, digest, arrived_at) VALUES ($1, $2, $3, $4)
                    ON CONFLICT (feed, packet) DO UPDATE SET digest = excluded.digest, arrived_at = excluded.arrived_at
                    """,
                    timed,
                    (row, each) =>
                        row.Text(run.Id)
                            .Whole(each.Packet)
                            .Text(each.Read.Message.Digest())
                            .Time(each.Read.Message.ReceivedAt)
                )
            )
            : Task.CompletedTask;
}
