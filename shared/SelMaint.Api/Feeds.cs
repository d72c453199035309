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

    /// <summary>Unreadable messages that were not kept, under <c>"whenFull": "discard"</c>.</summary>
    public long Discarded { get; init; }
}

/// <summary>What any reader may know of a feed. Its address and its errors are for administrators.</summary>
/// <param name="Silent">It has had no message for longer than its <c>silentAfterSeconds</c>.</param>
/// <param name="Unreadable">How many unreadable messages it keeps.</param>
public sealed record FeedHealth(
    string Id,
    FeedStatus Status,
    bool Silent,
    long Unreadable,
    DateTimeOffset? LastMessageAt = null
);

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
