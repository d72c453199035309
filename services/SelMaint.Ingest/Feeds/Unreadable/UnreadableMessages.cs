using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Platform;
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
        IReadOnlyList<ReadMessage> messages
    )
    {
        var (count, bytes) = await transaction.FirstOrDefaultAsync<(long, long)>(
            "SELECT COUNT(*), CAST(COALESCE(SUM(size), 0) AS bigint) FROM ingest_unreadable WHERE feed = @feed",
            new { feed }
        );
        if (count < settings.MaxUnreadable && bytes < MaxBytesPerFeed)
        {
            await transaction.ExecuteManyAsync(
                """
                INSERT INTO ingest_unreadable (feed, id, received_at, source, retained, cause, size, payload)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING
                """,
                messages,
                (row, read) =>
                    row.Text(feed)
                        .Text(IdOf(read))
                        .Time(read.Message.ReceivedAt)
                        .Text(Storable(read.Message.Source))
                        .Whole(read.Message.IsRetained ? 1 : 0)
                        .Text(Storable(read.Cause!))
                        .Whole(read.Message.Payload.Length)
                        .Bytes(read.Message.Payload)
            );
            return 0;
        }

        // A redelivery of what is kept already needs no room.
        var found = await transaction.ExecuteManyAsync(
            "UPDATE ingest_unreadable SET size = size WHERE feed = $1 AND id = $2",
            messages,
            (row, read) => row.Text(feed).Text(IdOf(read))
        );
        var homeless = found.Count(rows => rows == 0);
        return homeless == 0 || settings.WhenFull == WhenFull.Discard
            ? homeless
            : throw RefusedException.Busy(
                $"The feed keeps as many unreadable messages as it may ({count:N0}, of {bytes:N0} bytes), "
                    + "and another has come. "
                    + "It acknowledges nothing more until some are replayed or deleted."
            );
    }

    public Task<Page<UnreadableMessage>> ListAsync(string feed, PageRequest page, string? only = null) =>
        new Listing("ingest_unreadable", $"source, cause, size, substr(payload, 1, {ShownBytes})", "received_at#", "id")
            .WhereEquals("feed", feed)
            .WhereEquals("id", only)
            .ReadAsync(store, page, row => new UnreadableMessage(
                row.GetString(5),
                Stored.Time(row.GetInt64(4)),
                row.GetString(0),
                row.GetString(1),
                row.GetInt64(2),
                Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(3))
            ));

    public async Task<FeedMessage?> FindAsync(string feed, string id) =>
        await store.QueryAsync<(string Source, byte[] Payload, long ReceivedAt, long Retained)>(
            "SELECT source, payload, received_at, retained FROM ingest_unreadable WHERE feed = @feed AND id = @id",
            new { feed, id }
        )
            is [var row]
            ? new FeedMessage(row.Source, row.Payload, Stored.Time(row.ReceivedAt), row.Retained == 1)
            : null;

    /// <summary>Removes those that have been read at last, and gives the others their present cause.</summary>
    public Task SettleAsync(string feed, IReadOnlyList<(string Id, string? Cause)> replayed) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.ExecuteManyAsync(
                "DELETE FROM ingest_unreadable WHERE feed = $1 AND id = $2",
                [.. replayed.Where(each => each.Cause is null)],
                (RowWriter row, (string Id, string? Cause) each) => row.Text(feed).Text(each.Id)
            );
            await transaction.ExecuteManyAsync(
                "UPDATE ingest_unreadable SET cause = $1 WHERE feed = $2 AND id = $3",
                [.. replayed.Where(each => each.Cause is not null)],
                (RowWriter row, (string Id, string? Cause) each) =>
                    row.Text(Storable(each.Cause!)).Text(feed).Text(each.Id)
            );
        });

    public Task<int> DeleteAsync(string feed, string id) =>
        store.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed AND id = @id", new { feed, id });

    public Task<int> DeleteAllAsync(string feed) =>
        store.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed", new { feed });

    // Equal messages are kept once, unless their times of arrival make them different readings.
    private static string IdOf(ReadMessage read) =>
        read.DependsOnArrival
            ? StableId.Of("msg", read.Message.Digest(), read.Message.ReceivedAt.UtcTicks)
            : read.Message.Digest();

    // PostgreSQL takes neither a zero character nor half of a surrogate pair.
    private static string Storable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');
}
