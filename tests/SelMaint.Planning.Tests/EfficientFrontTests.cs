using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Reporting;

namespace SelMaint.Planning.Tests;

public class EfficientFrontTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void The_bathtub_paper_has_32_efficient_plans_and_the_usual_front_keeps_its_knee()
    {
        var problem = Cases.Load("published/ikonen2020-sarhan-apaloo.json");

        var all = BreakPlanner.EfficientPlans(problem, Cases.Patient, Cancellation);
        var usual = BreakPlanner.AdaptiveFront(problem, Cases.Patient, Cancellation).Points;

        Assert.Equal((true, 32), (all.Complete, all.Points.Count));
        Assert.Equal(20, usual.Count);
        Assert.Contains(usual, point => Math.Abs(point.Cost!.Value - 7) < 1e-9);
        Assert.Equal(usual.Select(point => point.Budget).Order(), usual.Select(point => point.Budget));
        Assert.All(usual, point =>
            Assert.Equal(
                all.Points.Last(plan => plan.Cost <= point.Budget + 1e-9).Reliability!.Value,
                point.Reliability!.Value,
                1e-12
            )
        );
    }

    [Fact]
    public void The_efficient_plans_are_those_that_enumeration_finds()
    {
        var problems = Enumerable.Range(0, 80).Select(seed => new RandomProblems(seed).Next());
        var longest = 0;
        Assert.All(
            problems.Where(problem => problem.Types.Values.All(type => type.PropagatedLifetime is null)),
            problem =>
            {
                var plans = new Enumeration(problem).Plans;
                var fewest = plans.Select(plan => plan.Deferred).DefaultIfEmpty().Min();
                plans.RemoveAll(plan => plan.Deferred > fewest);

                var front = BreakPlanner.EfficientPlans(problem, Cases.Patient, Cancellation);

                longest = Math.Max(longest, front.Points.Count);
                Assert.True(front.Complete);
                Assert.Equal(plans.Count == 0, front.Points[0].Status == PlanStatus.Infeasible);
                Assert.All(plans, plan => Assert.Contains(front.Points, point => IsAsGood(point, plan)));
                Assert.All(front.Points.Zip(front.Points.Skip(1)), pair =>
                    Assert.True(
                        pair.First.Cost < pair.Second.Cost && pair.First.LogReliability < pair.Second.LogReliability
                    )
                );
            }
        );
        Assert.InRange(longest, 8, 1000);

        static bool IsAsGood(PlanResult point, Enumeration.Plan plan) =>
            point.Cost <= plan.Cost * (1 + 1e-6) && -point.LogReliability <= plan.Hazard + 1e-6 + (1e-9 * plan.Hazard);
    }

    [Fact]
    public void Too_many_efficient_plans_are_given_in_part_and_said_to_be()
    {
        var front = BreakPlanner.EfficientPlans(Families.Imperfect(100, 3, 0), Cases.Patient, Cancellation);

        Assert.Equal((false, BreakPlanner.MaxFrontPoints), (front.Complete, front.Points.Count));
        var range = front.Points[^1].Cost - front.Points[0].Cost;
        Assert.All(front.Points.Zip(front.Points.Skip(1)), pair =>
            Assert.True(pair.Second.Cost - pair.First.Cost < range / 19)
        );
    }

    [Theory]
    [InlineData(40)]
    [InlineData(250)]
    public void A_front_that_is_cut_short_has_a_plan_at_every_point_and_gaps_that_hold(int ticks)
    {
        var problem = new SharedSupports(1).Trains(trains: 3, parts: 5) with { Budget = null };
        var effort = new SolveEffort(new TickingClock(), Cancellation);

        var front = BudgetFront.Of(problem, 7, FrontSpacing.Even, TimeSpan.FromMilliseconds(ticks), effort).Points;

        Assert.Contains(front, point => point.Status == PlanStatus.Feasible);
        Assert.Equal(front.Select(point => point.LogReliability).Order(), front.Select(point => point.LogReliability));
        Assert.All(front, point =>
        {
            var best = (problem with { Budget = point.Budget }).Solve().Reliability!.Value;
            Assert.InRange(point.Cost!.Value, 0, point.Budget!.Value * (1 + 1e-9));
            Assert.InRange(point.Reliability!.Value, best * (1 - point.Gap!.Value - 1e-6), best * (1 + 1e-6));
            Assert.True(point.RiskGap is not { } share || 1 - point.Reliability <= (1 + share + 1e-6) * (1 - best));
        });
    }
}
