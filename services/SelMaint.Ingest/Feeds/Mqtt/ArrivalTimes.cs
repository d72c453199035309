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
    private const int TrustedPackets = 10_000;

    private Dictionary<long, ArrivalRow> earlier = [];
    private long latest;

    /// <summary>Once for each connection, since redeliveries come only at its start.</summary>
    public async Task LoadAsync()
    {
        var rows = await run.WriteAsync(transaction =>
            transaction.QueryAsync<ArrivalRow>(
                $"""
                SELECT packet, digest, arrived_at FROM ingest_arrivals
                WHERE feed = @Id
                ORDER BY arrived_at DESC LIMIT {TrustedPackets}
                """,
                new { run.Id }
            )
        );
        earlier = rows.ToDictionary(row => row.Packet);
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
                ReceivedAt = first.ArrivedAt,
            }
            : message;
    }

    /// <summary>
    /// Costs nothing for messages that carry their own time, or at QoS 0, where there is no number and no redelivery.
    /// </summary>
    public Task RememberAsync(IEnumerable<(ParsedMessage Read, ushort Packet)> messages)
    {
        const string Save = """
            INSERT INTO ingest_arrivals (feed, packet, digest, arrived_at) VALUES (@Id, @packet, @digest, @ReceivedAt)
            ON CONFLICT (feed, packet) DO UPDATE SET digest = excluded.digest, arrived_at = excluded.arrived_at
            """;
        var rows = messages
            .Where(each => each.Read.DependsOnArrival && each.Packet != 0)
            .Select(each => new
            {
                run.Id,
                packet = (long)each.Packet,
                digest = each.Read.Message.Digest(),
                each.Read.Message.ReceivedAt,
            })
            .ToList();
        return rows.Count > 0
            ? run.WriteAsync(transaction => transaction.ExecuteManyAsync(Save, rows))
            : Task.CompletedTask;
    }

    private sealed record ArrivalRow(long Packet, string Digest, DateTimeOffset ArrivedAt);
}
