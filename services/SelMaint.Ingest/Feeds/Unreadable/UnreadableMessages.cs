using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Unreadable;

/// <summary>What the feeds acknowledged and could not read. Nothing leaves but by an operator's hand.</summary>
internal sealed class UnreadableMessages(Store store)
{
    private const long MaxBytesPerFeed = 256 << 20;
    private const int ShownBytes = 2_000;

    /// <summary>
    /// Keeps a batch whole unless the feed is full already, so that the bound is passed by one batch at most.
    /// </summary>
    /// <returns>How many were discarded instead, as the feed's settings allow.</returns>
    /// <exception cref="RefusedException">The feed is full, and must wait.</exception>
    public static async Task<int> KeepAsync(
        Transaction transaction,
        string feed,
        FeedSettings settings,
        IReadOnlyList<ParsedMessage> messages
    )
    {
        var totals = await transaction.QueryAsync<TotalsRow>(
            """
            SELECT COUNT(*) AS count, CAST(COALESCE(SUM(size), 0) AS bigint) AS bytes
            FROM ingest_unreadable WHERE feed = @feed
            """,
            new { feed }
        );
        var (count, bytes) = totals.Single();
        if (count < settings.MaxUnreadable && bytes < MaxBytesPerFeed)
        {
            await transaction.ExecuteManyAsync(
                """
                INSERT INTO ingest_unreadable (feed, id, received_at, source, retained, cause, size, payload)
                VALUES (@feed, @id, @ReceivedAt, @source, @retained, @cause, @size, @Payload)
                ON CONFLICT DO NOTHING
                """,
                messages.Select(read => new
                {
                    feed,
                    id = IdOf(read),
                    read.Message.ReceivedAt,
                    source = Storable(read.Message.Source),
                    retained = read.Message.IsRetained ? 1 : 0,
                    cause = Storable(read.Cause!),
                    size = read.Message.Payload.Length,
                    read.Message.Payload,
                })
            );
            return 0;
        }

        // A redelivery of what is kept already needs no room.
        var found = await transaction.ExecuteManyAsync(
            "UPDATE ingest_unreadable SET size = size WHERE feed = @feed AND id = @id",
            messages.Select(read => new { feed, id = IdOf(read) })
        );
        var notKept = found.Count(rows => rows == 0);
        return notKept == 0 || settings.WhenFull == WhenFull.Discard
            ? notKept
            : throw RefusedException.Busy(
                $"The feed keeps as many unreadable messages as it may ({count:N0}, of {bytes:N0} bytes), "
                    + "and another has come. "
                    + "It acknowledges nothing more until some are replayed or deleted."
            );
    }

    public Task<Page<UnreadableMessage>> ListAsync(string feed, PageRequest page, string? only = null) =>
        new Listing(
            "ingest_unreadable",
            $"source, cause, size, substr(payload, 1, {ShownBytes}) AS start",
            "received_at#",
            "id"
        )
            .WhereEquals("feed", feed)
            .WhereEquals("id", only)
            .ReadAsync(store, page, (ListedRow row) =>
                new UnreadableMessage(
                    row.Id,
                    row.ReceivedAt,
                    row.Source,
                    row.Cause,
                    row.Size,
                    Encoding.UTF8.GetString(row.Start)
                )
            );

    public async Task<FeedMessage?> FindAsync(string feed, string id)
    {
        var row = await store.FirstOrDefaultAsync<MessageRow>(
            "SELECT source, payload, received_at, retained FROM ingest_unreadable WHERE feed = @feed AND id = @id",
            new { feed, id }
        );
        return row is null ? null : new FeedMessage(row.Source, row.Payload, row.ReceivedAt, row.Retained);
    }

    /// <summary>Removes those that have been read at last, and gives the others their present cause.</summary>
    public Task SettleAsync(string feed, IReadOnlyList<(string Id, string? Cause)> replayed) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.ExecuteManyAsync(
                "DELETE FROM ingest_unreadable WHERE feed = @feed AND id = @Id",
                replayed.Where(each => each.Cause is null).Select(each => new { feed, each.Id })
            );
            await transaction.ExecuteManyAsync(
                "UPDATE ingest_unreadable SET cause = @cause WHERE feed = @feed AND id = @Id",
                replayed
                    .Where(each => each.Cause is not null)
                    .Select(each => new
                    {
                        feed,
                        each.Id,
                        cause = Storable(each.Cause!),
                    })
            );
        });

    public Task<int> DeleteAsync(string feed, string id) =>
        store.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed AND id = @id", new { feed, id });

    public Task<int> DeleteAllAsync(string feed) =>
        store.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed", new { feed });

    // Equal messages are kept once, unless their times of arrival make them different readings.
    private static string IdOf(ParsedMessage read) =>
        read.DependsOnArrival
            ? StableId.Of("msg", read.Message.Digest(), read.Message.ReceivedAt.UtcTicks)
            : read.Message.Digest();

    // PostgreSQL takes neither a zero character nor half of a surrogate pair.
    private static string Storable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');

    private sealed record TotalsRow(long Count, long Bytes);

    private sealed record ListedRow(
        string Id,
        DateTimeOffset ReceivedAt,
        string Source,
        string Cause,
        long Size,
        byte[] Start
    );

    private sealed record MessageRow(string Source, byte[] Payload, DateTimeOffset ReceivedAt, bool Retained);
}
