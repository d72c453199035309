using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Tests;

public class FrontTests
{
    // The first is solved on one thread, the second on two.
    [Theory]
    [InlineData("plant")]
    [InlineData("imperfect")]
    public void Each_point_is_what_its_budget_alone_gives(string family)
    {
        var problem = family == "plant" ? Families.Plant(200, 3, 0) : Families.Imperfect(300, 3, 0);
        var front = Front(problem, 10);
        Assert.Equal(10, front.Count);
        Assert.All(front, point =>
        {
            Assert.Equal(PlanStatus.Optimal, point.Status);
            Assert.InRange(point.Cost!.Value, 0, point.Budget!.Value * (1 + 1e-9));
            Assert.Equal(
                (problem with { Budget = point.Budget }).Solve().LogReliability!.Value,
                point.LogReliability!.Value,
                1e-6
            );
        });
        Assert.Equal(PlanStatus.Infeasible, (problem with { Budget = front[0].Budget - 0.05 }).Solve().Status);
        Assert.Equal(front.Select(Untimed), Front(problem, 10).Select(Untimed));

        static string Untimed(PlanResult point) => Cases.Json(point with { SolveMs = 0 });
    }

    [Fact]
    public void A_front_that_runs_out_of_time_still_rises_and_keeps_its_budgets()
    {
        var front = Front(
            Families.Imperfect(300, 3, 0),
            BreakPlanner.MaxFrontPoints,
            new() { TimeLimit = TimeSpan.FromSeconds(0.3) }
        );
        Assert.True(front is [{ Cost: null, Status: PlanStatus.Unknown }] or { Count: BreakPlanner.MaxFrontPoints });
        Assert.All(front.Zip(front.Skip(1)), pair =>
        {
            Assert.InRange(pair.First.LogReliability!.Value, double.MinValue, pair.Second.LogReliability!.Value);
            Assert.InRange(pair.Second.Cost!.Value, 0, pair.Second.Budget!.Value * (1 + 1e-9));
        });
    }

    [Fact]
    public void Every_point_keeps_what_is_pinned_and_what_is_forbidden()
    {
        var plain = Families.Imperfect(300, 3, 0);
        var pinned = plain.Components[0] with { Allow = ["replace"] };
        var forbidden = plain.Components[1] with { Allow = ["none"] };
        var problem = plain with { Components = [pinned, forbidden, .. plain.Components.Skip(2)] };
        Assert.All(Front(problem, 8), point =>
        {
            Assert.Equal(PlanStatus.Optimal, point.Status);
            Assert.Equal(
                ("c0", "replace", Requirement.Allow),
                (point.Actions[0].Component, point.Actions[0].Action, point.Actions[0].RequiredBy)
            );
            Assert.DoesNotContain(point.Actions, action => action.Component == "c1");
        });
    }

    private static IReadOnlyList<PlanResult> Front(Problem problem, int points, SolveOptions? options = null) =>
        BreakPlanner.Front(problem, points, options ?? Cases.Patient, TestContext.Current.CancellationToken).Points;
}
