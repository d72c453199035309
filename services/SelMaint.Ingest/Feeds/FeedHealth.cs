namespace SelMaint.Ingest.Feeds;

/// <summary>What any reader may know of a feed. Its address and its errors are for administrators.</summary>
/// <param name="Silent">It has had no message for longer than its <c>silentAfterSeconds</c>.</param>
/// <param name="Unreadable">How many unreadable messages it keeps.</param>
internal sealed record FeedHealth(
    string Id,
    FeedStatus Status,
    bool Silent,
    long Unreadable,
    DateTimeOffset? LastMessageAt = null
)
{
    public static FeedHealth Of(Feed feed, DateTimeOffset now) =>
        new(
            feed.Id,
            feed.State.Status,
            (now - (feed.State.LastMessageAt ?? feed.UpdatedAt)).TotalSeconds > feed.Settings.SilentAfterSeconds,
            feed.Unreadable,
            feed.State.LastMessageAt
        );
}
