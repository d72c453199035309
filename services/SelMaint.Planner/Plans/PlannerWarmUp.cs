using SelMaint.Contracts.Messages;
using SelMaint.Domain.Plans;
using SelMaint.Planning;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Storage;

namespace SelMaint.Planner.Plans;

/// <summary>Reads, solves and issues made-up plans, and rolls each back.</summary>
internal sealed class PlannerWarmUp(MissionHandler missions, Store store, ServerSettings settings)
    : WarmUp(store, settings)
{
    private static readonly SolveOptions Brief = new() { TimeLimit = TimeSpan.FromSeconds(1) };

    protected override async Task RunRoundAsync(int round, CancellationToken stopping)
    {
        var mission = Stored.Parse<MissionEnded>(Stored.Json(SampleMission.Of(round)));
        await Store.IsOutdatedAsync(mission);
        var latest = await Store.LatestPlanAsync(mission.Asset, mission.EndedAt);
        var problem = new BreakProblem(mission.Problem, latest?.Replan);

        // Not through the service's solver, whose metrics are of real plans.
        var result = await OwnThread.RunAsync(() => BreakPlanner.Solve(problem.ToSolve, Brief, stopping), stopping);
        await Store.TryOutAsync(transaction => missions.IssueAsync(transaction, mission, result, problem, null));
    }
}
