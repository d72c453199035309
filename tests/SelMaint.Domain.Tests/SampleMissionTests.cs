using SelMaint.Domain.Plans;
using SelMaint.Planning;

namespace SelMaint.Domain.Tests;

public sealed class SampleMissionTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Its_plan_takes_a_real_search_under_either_objective(int seed)
    {
        var problem = SampleMission.Of(seed).Problem;

        var plan = BreakPlanner.Solve(problem, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(PlanStatus.Optimal, plan.Status);
        Assert.InRange(plan.Actions.Count, 2, problem.Components.Count / 2);
    }
}
