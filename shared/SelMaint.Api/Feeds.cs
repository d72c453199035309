using SelMaint.Contracts.Facts;

namespace SelMaint.Contracts.Api;

/// <summary>A feed as the API shows it.</summary>
/// <param name="Unreadable">How many unreadable messages it keeps.</param>
public sealed record Feed(
    string Id,
    FeedSettings Settings,
    FeedState State,
    long Unreadable,
    DateTimeOffset UpdatedAt,
    string UpdatedBy
);

public enum FeedStatus
{
    /// <summary>No process has tried these settings yet, or the one that was reading is gone.</summary>
    Starting,

    /// <summary>Subscribed or, for a poller, its last request was answered.</summary>
    Connected,

    /// <summary>Waiting for room, or for as long as the source asked.</summary>
    Paused,

    /// <summary>The last attempt failed, and another will follow.</summary>
    Failing,
}

/// <summary>How a feed is doing, as its reader last reported.</summary>
public sealed record FeedState
{
    public FeedStatus Status { get; init; }

    public bool Connected => Status == FeedStatus.Connected;

    public DateTimeOffset? LastMessageAt { get; init; }

    /// <summary>Stays after the feed has recovered.</summary>
    public string? LastError { get; init; }

    public DateTimeOffset? LastErrorAt { get; init; }

    public DateTimeOffset? NextPollAt { get; init; }

    /// <summary>Where a poll that is under way, or has failed, goes on.</summary>
    public PollPosition? NextPage { get; init; }

    public DateTimeOffset? LastConnectedAt { get; init; }

    /// <summary>Unreadable messages that were counted and not kept.</summary>
    public long Discarded { get; init; }

    /// <summary>Readings that their source flagged as bad, and that therefore gave no fact.</summary>
    public long BadQuality { get; init; }

    /// <summary>Oldest first, until they are dismissed.</summary>
    public IReadOnlyList<FeedGap>? Gaps { get; init; }
}

/// <param name="Number">From 1.</param>
/// <param name="Failures">How often this page has failed in this poll.</param>
public sealed record PollPosition(int Number, Uri Url, int Failures = 0);

/// <summary>A time in which the source may have dropped messages.</summary>
public sealed record FeedGap(DateTimeOffset From, DateTimeOffset Until, string Cause);

/// <summary>What any reader may know of a feed. Its address and its errors are for administrators.</summary>
/// <param name="Silent">It has had no message for longer than its <c>silentAfterSeconds</c>.</param>
/// <param name="Unreadable">How many unreadable messages it keeps.</param>
public sealed record FeedHealth(
    string Id,
    FeedStatus Status,
    bool Silent,
    long Unreadable,
    DateTimeOffset? LastMessageAt = null
)
{
    /// <summary>Unreadable messages that were counted and not kept.</summary>
    public long Discarded { get; init; }

    /// <summary>Oldest first, until they are dismissed.</summary>
    public IReadOnlyList<FeedGap>? Gaps { get; init; }
}

/// <summary>The unreadable messages that share a topic and a cause, whatever values the cause quotes.</summary>
/// <param name="Source">The topic, the routing key, or the page.</param>
/// <param name="Cause">That of one of them.</param>
/// <param name="Example">The id of one that is kept.</param>
/// <param name="SimilarTopics">A filter for the same topic of every asset and component.</param>
public sealed record UnreadableCause(
    string Id,
    string Source,
    string Cause,
    long Kept,
    long Discarded,
    DateTimeOffset LastAt,
    string? Example = null,
    string? SimilarTopics = null
);

/// <param name="Topic">A topic or a routing key. MQTT's wildcards may stand in it.</param>
public sealed record IgnoredTopic(string Topic);

/// <summary>A message to read under settings that need not be stored.</summary>
public sealed record PreviewRequest(FeedSettings Settings, string Payload, string? Topic = null);

/// <summary>What a message would give. Nothing of it is stored.</summary>
/// <param name="Payload">As text, unless it is binary or longer than 100,000 bytes.</param>
/// <param name="Facts">The first 200.</param>
/// <param name="Cause">Why it is unreadable, if it is.</param>
/// <param name="Remarks">What was converted, timed on arrival or passed over.</param>
public sealed record MessagePreview(
    string Source,
    string? Payload,
    IReadOnlyList<Fact> Facts,
    int FactCount,
    string? Cause,
    IReadOnlyList<string> Remarks
);

/// <summary>What came of trying a feed's or a subscription's settings once.</summary>
/// <param name="Messages">For a feed, those that came meanwhile.</param>
public sealed record ConnectionTest(bool Succeeded, string Detail, IReadOnlyList<MessagePreview>? Messages = null);

/// <param name="Accepted">The facts that the message gave.</param>
/// <param name="Cause">Why it is unreadable, if it is. The feed then keeps or counts it.</param>
public sealed record MessageReceipt(int Accepted, string? Cause = null);

/// <param name="Source">The topic, the routing key, or the page.</param>
/// <param name="Size">Of the whole payload, in bytes.</param>
/// <param name="Payload">Its first 2,000 bytes, as text.</param>
public sealed record UnreadableMessage(
    string Id,
    DateTimeOffset ReceivedAt,
    string Source,
    string Cause,
    long Size,
    string Payload
);

/// <param name="Replayed">Messages that have become facts, and are no longer kept.</param>
/// <param name="Unreadable">Messages that stay, each with its present cause.</param>
public sealed record ReplayResult(int Replayed, int Unreadable);
