namespace SelMaint.Contracts.Api;

public sealed record QueueStatus(string Queue, long Pending, long Parked, double LagSeconds);

public sealed record ParkedMessage(
    string Id,
    string Queue,
    string Type,
    long Attempts,
    DateTimeOffset ParkedAt,
    string Error
);
