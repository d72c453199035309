using System.Collections.Concurrent;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Storage;

namespace SelMaint.Ingest.Feeds.Http;

/// <summary>
/// Takes the messages that gateways post. One that is unreadable is kept and answered as taken, because a gateway
/// repeats what was refused and sends nothing else meanwhile.
/// </summary>
internal sealed class PostedMessages(Store store, FeedReader reader, FactIntake intake, FeedMetrics metrics)
{
    // The time of the last message is stored at most this often by each process.
    private static readonly TimeSpan Precision = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, DateTimeOffset> noted = [];

    public async Task<MessageReceipt> TakeAsync(string feed, HttpSettings settings, FeedMessage message)
    {
        var batch = await reader.ReadAsync(feed, settings, [message]);
        var read = batch[0];
        var facts = read.Facts.ToList();
        await intake.AcceptAsync(new WeighedFacts(facts, facts.Sum(FactWeight.Of)), $"feed {feed}");
        var discarded = FeedCounts.AreNeededFor(batch)
            ? await store.WriteAsync(transaction => FeedCounts.AddAsync(transaction, feed, batch))
            : 0;
        if (!read.IsIgnored && message.ReceivedAt - noted.GetValueOrDefault(feed) >= Precision)
        {
            noted[feed] = message.ReceivedAt;
            await store.ExecuteAsync(
                "UPDATE ingest_feeds SET posted_at = @at WHERE id = @feed",
                new { feed, at = message.ReceivedAt.UtcTicks }
            );
        }

        metrics.Count(feed, batch, discarded);
        return new MessageReceipt(facts.Count, read.Cause);
    }
}
