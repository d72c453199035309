namespace SelMaint.Domain.Work;

/// <summary>A break whose mission's end has not been retracted.</summary>
/// <param name="Revisions">Oldest first.</param>
internal sealed record StandingBreak(IReadOnlyList<RevisionHeader> Revisions)
{
    public DateTimeOffset Start => Revisions[0].MissionEndedAt;

    /// <summary>The highest revision that is not waiting for approval: what has gone out stands meanwhile.</summary>
    public RevisionHeader? InForce => Revisions.LastOrDefault(revision => revision.State != PlanState.Proposed);
}

internal static class Breaks
{
    public static Task<StandingBreak?> StandingBeforeAsync(this IWorkRecords records, DateTimeOffset time) =>
        FirstStandingAsync(records.BreakBeforeAsync, time);

    public static Task<StandingBreak?> StandingAfterAsync(this IWorkRecords records, DateTimeOffset time) =>
        FirstStandingAsync(records.BreakAfterAsync, time);

    private static async Task<StandingBreak?> FirstStandingAsync(
        Func<DateTimeOffset, Task<IReadOnlyList<RevisionHeader>>> next,
        DateTimeOffset from
    )
    {
        var revisions = await next(from);
        while (revisions is [.., { State: PlanState.Withdrawn } withdrawn])
        {
            revisions = await next(withdrawn.MissionEndedAt);
        }

        return revisions is [] ? null : new StandingBreak(revisions);
    }
}
