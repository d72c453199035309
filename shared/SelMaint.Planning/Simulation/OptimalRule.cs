using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Does what the planner says for each break alone, enforced alerts included. Where the least reliability
/// is out of reach it takes the most reliable plan, and where the system cannot be got going in one break it repairs
/// what it can.
/// </summary>
internal sealed class OptimalRule(
    SimulatedSystem system,
    BreakLimits limits,
    SolveOptions options,
    CancellationToken cancellation
) : IBreakRule
{
    private long breaksWithoutPlan;
    private long unprovedPlans;

    public long BreaksWithoutPlan => breaksWithoutPlan;

    public long UnprovedPlans => unprovedPlans;

    public BreakWork Decide(SimulatedComponent[] components)
    {
        var problem = system.ProblemOf(components) with { Horizon = default };
        var plan = BreakPlanner.Solve(problem, options, cancellation);
        if (plan.Cost is null)
        {
            Interlocked.Increment(ref breaksWithoutPlan);
            plan = BreakPlanner.Solve(
                problem with
                {
                    Objective = Objective.MaxReliability,
                    MinReliability = null,
                },
                options,
                cancellation
            );
        }

        Interlocked.Add(ref unprovedPlans, plan.Status is PlanStatus.Feasible or PlanStatus.Unknown ? 1 : 0);
        return plan.Cost is { } cost
            ? new BreakWork([.. plan.Actions.Select(planned => JobOf(components, planned))], cost)
            : Repairs.All(system, limits, components);
    }

    private Job JobOf(SimulatedComponent[] components, PlannedAction planned)
    {
        var position = system.PositionOf(planned.Component);
        var action = system
            .Types[position]
            .Actions.First(action =>
                action.Id == planned.Action && action.AppliesTo(components[position].State.Working)
            );
        return new Job(position, action, planned.Cost, planned.Duration);
    }
}
