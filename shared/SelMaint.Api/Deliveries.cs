namespace SelMaint.Contracts.Api;

/// <param name="Subject">The id of the plan or alert.</param>
/// <param name="Failures">In a row.</param>
/// <param name="Attempts">The last ten, oldest first.</param>
/// <param name="NextAttemptAt">Absent while an earlier delivery for the same asset is still pending.</param>
public sealed record DeliveryEntry(
    string Id,
    string Subscription,
    string Asset,
    string Type,
    string Subject,
    DeliveryStatus Status,
    DateTimeOffset CreatedAt,
    long Failures,
    IReadOnlyList<DeliveryAttempt> Attempts,
    DateTimeOffset? NextAttemptAt = null
);

public enum DeliveryStatus
{
    Pending,
    Delivered,

    /// <summary>Given up on, until somebody has it retried.</summary>
    Failed,
}

/// <param name="Detail">What was done, or why not.</param>
/// <param name="HttpStatus">Of the answer that made it fail.</param>
public sealed record DeliveryAttempt(DateTimeOffset Time, bool Succeeded, string Detail, int? HttpStatus = null);

public sealed record RetriedDeliveries(int Retried);
