namespace SelMaint.Console.Api;

// The answers about feeds, deliveries and queues, as far as the pages use them.

public sealed record FeedHealth(string Id, string Status, bool Silent, long Unreadable, DateTimeOffset? LastMessageAt)
{
    public bool NeedsAttention => Silent || Status is "failing" or "paused";
}

internal sealed record Feed(FeedState State);

internal sealed record FeedState(string? LastError, DateTimeOffset? LastErrorAt);

internal sealed record UnreadableMessage(string Id, DateTimeOffset ReceivedAt, string Source, string Cause);

internal sealed record ReplayResult(int Replayed, int Unreadable);

public sealed record Delivery(
    string Id,
    string Subscription,
    string Asset,
    string Type,
    string Status,
    DateTimeOffset CreatedAt,
    long Failures,
    IReadOnlyList<DeliveryAttempt> Attempts,
    DateTimeOffset? NextAttemptAt
);

public sealed record DeliveryAttempt(DateTimeOffset Time, string Detail);

internal sealed record WorkTask(
    string Subscription,
    string Subject,
    string Component,
    string Status,
    string? ExternalId
);

public sealed record Completion(
    string Component,
    string Action,
    DateTimeOffset Time,
    string Subject,
    string ReportedBy
);

internal sealed record QueueStatus(string Queue, long Pending, long Parked, double LagSeconds);

internal sealed record ParkedMessage(string Id, string Queue, long Attempts, DateTimeOffset ParkedAt, string Error);
