using SelMaint.Contracts.Api;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds;

/// <summary>The times in which a feed's source may have dropped messages.</summary>
internal static class FeedGaps
{
    public const int MaxKept = 50;

    /// <summary>
    /// Joins a gap to the last one if they meet. When there are too many the two oldest become one, so that no time is
    /// forgotten.
    /// </summary>
    public static List<FeedGap> With(this IReadOnlyList<FeedGap> gaps, FeedGap gap)
    {
        List<FeedGap> all =
            gaps is [.., var last] && gap.From <= last.Until
                ? [.. gaps.SkipLast(1), gap with { From = gap.From < last.From ? gap.From : last.From }]
                : [.. gaps, gap];
        return all.Count > MaxKept ? [all[1] with { From = all[0].From }, .. all[2..]] : all;
    }

    /// <param name="transaction">It holds the feed's row.</param>
    public static async Task<int> AddAsync(Transaction transaction, string feed, FeedGap gap)
    {
        var stored = await transaction.FirstOrDefaultAsync<string>(
            "SELECT COALESCE(gaps, '[]') FROM ingest_feeds WHERE id = @feed",
            new { feed }
        );
        return await transaction.ExecuteAsync(
            "UPDATE ingest_feeds SET gaps = @gaps WHERE id = @feed",
            new { feed, gaps = Stored.Json(Stored.Parse<FeedGap[]>(stored!).With(gap)) }
        );
    }

    public static Task<int> DismissAsync(Store store, string feed) =>
        store.ExecuteAsync("UPDATE ingest_feeds SET gaps = NULL WHERE id = @feed", new { feed });
}
