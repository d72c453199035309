using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Results;
using SelMaint.Platform;

namespace SelMaint.Planner.Plans;

internal static class Revisions
{
    /// <summary>
    /// The break's plan given a new result. Other work makes the next revision. The same work keeps its revision and takes
    /// the new figures: crews are not disturbed by a late sensor reading, and no figure is left out of date.
    /// </summary>
    public static Plan After(Plan? latest, MissionEnded mission, PlanResult result, DateTimeOffset now)
    {
        var kept = latest is { Standing: PlanStanding.Current } && IsSameWork(latest, mission, result) ? latest : null;
        var revision = kept?.Revision ?? (latest?.Revision ?? 0) + 1;
        return new Plan(result)
        {
            Id = StableId.Of("plan", mission.Asset, mission.EndedAt.UtcTicks, revision),
            Asset = mission.Asset,
            Mission = mission.Mission,
            MissionEndedAt = mission.EndedAt,
            Revision = revision,
            Design = mission.Design,
            DesignVersion = mission.DesignVersion,
            IssuedAt = kept?.IssuedAt ?? now,
            RecomputedAt = kept is null ? null : now,
        };
    }

    private static bool IsSameWork(Plan plan, MissionEnded mission, PlanResult result) =>
        (plan.Mission, plan.Design, plan.DesignVersion) == (mission.Mission, mission.Design, mission.DesignVersion)
        && (plan.Status, plan.Cost, plan.Crew) == (result.Status, result.Cost, result.Crew)
        && WorkOf(plan).SequenceEqual(WorkOf(result))
        && plan.Schedule.SequenceEqual(result.Schedule);

    private static IEnumerable<(string, string)> WorkOf(PlanResult result) => result.Actions.Select(action => (action.Component, action.Action));
}
