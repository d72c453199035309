using System.Text;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Unreadable;

/// <summary>What the feeds acknowledged and could not read, as an operator sees it.</summary>
internal sealed class UnreadableMessages(Store store)
{
    private const int ShownBytes = 2_000;
    private const int ShownCauses = 100;

    /// <summary>Forgets the messages and the counts of the topics that the filter covers.</summary>
    /// <returns>How many messages were kept.</returns>
    public static async Task<int> ForgetAsync(Transaction transaction, string feed, string filter)
    {
        var causes = await transaction.QueryAsync<SourceRow>(
            """
            SELECT cause_id, source FROM ingest_unreadable WHERE feed = @feed
            UNION SELECT cause_id, source FROM ingest_discards WHERE feed = @feed
            """,
            new { feed }
        );
        string[] filters = [filter];
        var covered = causes
            .Where(row => filters.Cover(row.Source))
            .Select(row => new
            {
                feed,
                row.CauseId,
                row.Source,
            });
        const string OfCause = "WHERE feed = @feed AND cause_id = @CauseId AND source = @Source";
        await transaction.ExecuteManyAsync($"DELETE FROM ingest_discards {OfCause}", covered);
        return (await transaction.ExecuteManyAsync($"DELETE FROM ingest_unreadable {OfCause}", covered)).Sum();
    }

    /// <summary>The most frequent first.</summary>
    public Task<List<UnreadableCause>> CausesAsync(string feed) =>
        store.QueryAsync<UnreadableCause>(
            $"""
            SELECT totals.cause_id AS id, COALESCE(example.source, counted.source) AS source,
                COALESCE(example.cause, counted.cause) AS cause,
                kept, discarded, totals.last_at, example.id AS example, CAST(NULL AS text) AS similar_topics
            FROM (
                SELECT cause_id, CAST(SUM(kept) AS bigint) AS kept, CAST(SUM(discarded) AS bigint) AS discarded,
                    MAX(last_at) AS last_at, MAX(id) AS id
                FROM (
                    SELECT cause_id, 1 AS kept, 0 AS discarded, received_at AS last_at, id
                    FROM ingest_unreadable WHERE feed = @feed
                    UNION ALL SELECT cause_id, 0, count, last_at, NULL FROM ingest_discards WHERE feed = @feed
                ) AS parts
                GROUP BY cause_id ORDER BY SUM(kept + discarded) DESC, cause_id LIMIT {ShownCauses}
            ) AS totals
            LEFT JOIN ingest_unreadable AS example ON example.feed = @feed AND example.id = totals.id
            LEFT JOIN ingest_discards AS counted ON counted.feed = @feed AND counted.cause_id = totals.cause_id
            ORDER BY kept + discarded DESC, totals.cause_id
            """,
            new { feed }
        );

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
    public Task SettleAsync(string feed, IReadOnlyList<(string Id, ParsedMessage Read)> replayed) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.ExecuteManyAsync(
                "DELETE FROM ingest_unreadable WHERE feed = @feed AND id = @Id",
                replayed.Where(each => each.Read.Cause is null).Select(each => new { feed, each.Id })
            );
            await transaction.ExecuteManyAsync(
                "UPDATE ingest_unreadable SET cause = @Cause, cause_id = @CauseId WHERE feed = @feed AND id = @Id",
                from each in replayed
                where each.Read.Cause is not null
                let row = UnreadableRow.Of(feed, each.Read)
                select new
                {
                    feed,
                    each.Id,
                    row.Cause,
                    row.CauseId,
                }
            );
        });

    public Task<int> DeleteAsync(string feed, string id) =>
        store.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed AND id = @id", new { feed, id });

    public Task<int> DeleteAllAsync(string feed) =>
        store.WriteAsync(async transaction =>
        {
            await transaction.ExecuteAsync("DELETE FROM ingest_discards WHERE feed = @feed", new { feed });
            return await transaction.ExecuteAsync("DELETE FROM ingest_unreadable WHERE feed = @feed", new { feed });
        });

    private sealed record SourceRow(string CauseId, string Source);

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
