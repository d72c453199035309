using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Ingest.Feeds.Unreadable;
using SelMaint.Platform.Http;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds;

/// <summary>Accounts for whatever in a batch gave no fact.</summary>
internal static class FeedCounts
{
    public static bool AreNeededFor(IEnumerable<ParsedMessage> messages) =>
        messages.Any(message => message.Cause is not null || message.BadQuality > 0);

    /// <returns>How many unreadable messages were counted and not kept.</returns>
    /// <exception cref="RefusedException">The feed is full, and is set to wait.</exception>
    public static async Task<int> AddAsync(Transaction transaction, string feed, IReadOnlyList<ParsedMessage> messages)
    {
        // This also has the feed's writers take turns. A topic may have been ignored since the batch was read.
        var stored = await transaction.FirstOrDefaultAsync<string>(
            "UPDATE ingest_feeds SET bad_quality = bad_quality + @bad WHERE id = @feed RETURNING settings",
            new { feed, bad = messages.Sum(message => message.BadQuality) }
        );
        var settings = Stored.Parse<FeedSettings>(stored ?? throw RefusedException.NotFound("feed", feed));
        var ignored = (settings as MessageSettings)?.IgnoreTopics;
        var unreadable = messages.Where(each => each.Cause is not null && !ignored.Cover(each.Message.Source)).ToList();
        var discarded =
            unreadable.Count > 0 ? await UnreadableIntake.KeepAsync(transaction, feed, settings, unreadable) : 0;
        if (discarded > 0)
        {
            await transaction.ExecuteAsync(
                "UPDATE ingest_feeds SET discarded = discarded + @discarded WHERE id = @feed",
                new { feed, discarded }
            );
        }

        return discarded;
    }
}
