namespace SelMaint.Domain.Work;

/// <summary>The newest event about a revision of a plan.</summary>
public enum PlanState
{
    Proposed,
    Published,
    Rejected,
    Notice,
    Withdrawn,
}

public static class PlanStates
{
    /// <param name="eventType">The name of a plan event, as it is published and stored.</param>
    public static PlanState Of(string eventType) =>
        eventType switch
        {
            "selmaint.plan.proposed.v1" => PlanState.Proposed,
            "selmaint.plan.published.v1" => PlanState.Published,
            "selmaint.plan.rejected.v1" => PlanState.Rejected,
            "selmaint.plan.notice.v1" => PlanState.Notice,
            "selmaint.plan.withdrawn.v1" => PlanState.Withdrawn,
            _ => throw new ArgumentException($"{eventType} is not a plan event.", nameof(eventType)),
        };
}
