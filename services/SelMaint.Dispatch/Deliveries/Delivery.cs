using SelMaint.Contracts.Messages;

namespace SelMaint.Dispatch.Deliveries;

/// <summary>One event on its way to one subscription.</summary>
/// <param name="Subject">The id of the plan or alert.</param>
/// <param name="Body">
/// For a webhook. A work-order system is instead brought in line with whatever is then wanted for the asset.
/// </param>
internal sealed record Delivery(
    string Id,
    string Subscription,
    string Asset,
    string Type,
    string Subject,
    string? Body,
    string? TraceParent
)
{
    public static Delivery For(
        string subscription,
        string eventId,
        string asset,
        string type,
        string subject,
        string? body = null,
        string? traceParent = null
    ) => new(StableId.Of("delivery", subscription, eventId), subscription, asset, type, subject, body, traceParent);
}

/// <summary>The end of an attempt that did not fail.</summary>
/// <param name="ComeBackAt">If there is more to do, which must wait until then.</param>
internal sealed record DeliveryOutcome(string Detail, DateTimeOffset? ComeBackAt = null);
