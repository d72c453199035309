namespace SelMaint.Dispatch.Deliveries;

/// <summary>
/// The other side did not do what was asked. The message is for the delivery log, and holds no secret.
/// </summary>
internal sealed class DeliveryFailedException(string message) : Exception(message)
{
    public int? HttpStatus { get; init; }

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the request may have had its effect all the same, or may still have it.</summary>
    public bool IsInDoubt { get; init; }
}
