namespace SelMaint.Contracts.Api;

/// <summary>A caller's word on what was done in a plan's break.</summary>
/// <param name="Actions">Default: the whole plan, as planned.</param>
/// <param name="Time">When the work ended, with its zone. Default: now.</param>
/// <param name="Meter">The asset's reading then.</param>
public sealed record WorkReport(
    IReadOnlyList<ReportedAction>? Actions = null,
    DateTimeOffset? Time = null,
    double? Meter = null
);

/// <param name="Action">Default: what the plan has for the component.</param>
public sealed record ReportedAction(string Component, string? Action = null, DateTimeOffset? Time = null);

/// <summary>Work done for a plan or an alert: reported as such, or sent as a fact and matched to it.</summary>
/// <param name="Action">What was done, whatever was planned.</param>
/// <param name="Subject">The id of the plan or alert that it answers.</param>
public sealed record Completion(
    string Asset,
    string Component,
    string Action,
    DateTimeOffset Time,
    string Subject,
    string ReportedBy,
    DateTimeOffset ReportedAt
)
{
    /// <summary>Absent for work that the plan did not have.</summary>
    public string? PlannedAction { get; init; }

    public double? Meter { get; init; }
}
