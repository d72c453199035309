using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform;

namespace SelMaint.Planner.Plans;

internal static class Revisions
{
    private static readonly Approval Pending = new(ApprovalStatus.Pending);

    /// <summary>
    /// The break's plan given a new result. Other work makes the next revision. The same work keeps its revision and
    /// approval and takes the new figures: crews are not disturbed by a late sensor reading, and no figure is left out
    /// of date.
    /// </summary>
    public static Plan AfterFacts(
        Plan? latest,
        MissionEnded mission,
        BreakProblem problem,
        PlanResult result,
        DateTimeOffset now
    )
    {
        var plan = Next(latest?.Revision ?? 0, mission.Asset, mission.EndedAt, problem, result, now) with
        {
            Mission = mission.Mission,
            Design = mission.Design,
            DesignVersion = mission.DesignVersion,
        };
        if (latest is { Standing: PlanStanding.Current } && IsSameWork(latest, plan))
        {
            return plan with
            {
                Id = latest.Id,
                Revision = latest.Revision,
                IssuedAt = latest.IssuedAt,
                RecomputedAt = now,
                Approval = latest.Approval,
            };
        }

        // Once a person has said no, a late reading must not send a crew behind their back.
        var isHeld =
            plan.CanBeFollowed && latest?.Approval?.Status is ApprovalStatus.Rejected or ApprovalStatus.Pending;
        return isHeld ? plan with { Approval = Pending } : plan;
    }

    /// <summary>A person's changes always make a revision, so that the record shows what they asked for.</summary>
    public static Plan AfterReplan(Plan latest, BreakProblem problem, PlanResult result, DateTimeOffset now) =>
        Next(latest.Revision, latest.Asset, latest.MissionEndedAt, problem, result, now) with
        {
            Mission = latest.Mission,
            Design = latest.Design,
            DesignVersion = latest.DesignVersion,
        };

    private static Plan Next(
        int lastRevision,
        string asset,
        DateTimeOffset endedAt,
        BreakProblem problem,
        PlanResult result,
        DateTimeOffset now
    )
    {
        var plan = new Plan(result)
        {
            Id = StableId.Of("plan", asset, endedAt.UtcTicks, lastRevision + 1),
            Asset = asset,
            MissionEndedAt = endedAt,
            Revision = lastRevision + 1,
            IssuedAt = now,
            Replan = problem.Replan,
        };

        // A first revision with no actions asks for nothing. A later one may call off work that was approved.
        var changesWork = plan.CanBeFollowed && (plan.Actions.Count > 0 || lastRevision > 0);
        return changesWork && problem.ToSolve.RequireApproval ? plan with { Approval = Pending } : plan;
    }

    private static bool IsSameWork(Plan one, Plan other) =>
        (one.Mission, one.Design, one.DesignVersion) == (other.Mission, other.Design, other.DesignVersion)
        && (one.Status, one.Cost, one.Crew) == (other.Status, other.Cost, other.Crew)
        && WorkOf(one).SequenceEqual(WorkOf(other))
        && one.Schedule.SequenceEqual(other.Schedule);

    private static IEnumerable<(string, string)> WorkOf(Plan plan) =>
        plan.Actions.Select(action => (action.Component, action.Action));
}
