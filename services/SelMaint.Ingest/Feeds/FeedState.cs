namespace SelMaint.Ingest.Feeds;

internal enum FeedStatus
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
internal sealed record FeedState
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
