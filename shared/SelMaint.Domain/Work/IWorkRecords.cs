using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;

namespace SelMaint.Domain.Work;

/// <summary>
/// What is known of one asset's plans, alerts and work. Nobody else changes it while a caller holds this.
/// </summary>
public interface IWorkRecords
{
    /// <summary>The revisions of the latest break before this time, oldest first. Empty if there is none.</summary>
    Task<IReadOnlyList<RevisionHeader>> BreakBeforeAsync(DateTimeOffset time);

    /// <summary>The same for the earliest break after this time.</summary>
    Task<IReadOnlyList<RevisionHeader>> BreakAfterAsync(DateTimeOffset time);

    Task<bool> IsRetiredAsync();

    Task<KnownPlan> PlanAsync(string id);

    Task<IReadOnlyList<KnownAlert>> OpenAlertsAsync();

    /// <summary>The fleet's maintenance facts, oldest first.</summary>
    /// <param name="after">Excluded.</param>
    /// <param name="until">Included.</param>
    Task<IReadOnlyList<KnownWork>> MaintenanceAsync(DateTimeOffset after, DateTimeOffset until);

    Task<bool> HasMaintenanceAfterAsync(DateTimeOffset time);

    /// <summary>The reports that became facts and are dated after this time, oldest first.</summary>
    Task<IReadOnlyList<TriggeredCompletion>> ReportsAsync(DateTimeOffset after);

    /// <summary>It takes the place of a match for the same trigger and component.</summary>
    Task AddReportAsync(TriggeredCompletion report);

    Task RemoveReportAsync(TriggeredCompletion report);

    /// <summary>
    /// Replaces the matches that are dated in this period. One whose trigger and component has a report is left out.
    /// </summary>
    Task ReplaceMatchesAsync(DateTimeOffset after, DateTimeOffset until, IReadOnlyList<TriggeredCompletion> matches);
}

public sealed record RevisionHeader(string Id, DateTimeOffset MissionEndedAt, PlanState State);

public sealed record KnownPlan(
    Plan Plan,
    PlanState State,
    DateTimeOffset ReceivedAt,
    IReadOnlyList<ComponentChoices> Components
);

/// <param name="Actions">Those of the component's type. Null if the event did not list them.</param>
public sealed record KnownAlert(Alert Alert, DateTimeOffset ReceivedAt, IReadOnlyList<string>? Actions);

public sealed record KnownWork(RecordedWork Work, DateTimeOffset ReceivedAt);

/// <param name="Trigger">The id of the break or alert.</param>
public sealed record TriggeredCompletion(string Trigger, Completion Completion);
