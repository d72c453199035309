using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.LargeStages;

/// <summary>The whole planner on stages that are too large to list.</summary>
public class LargeStageTests
{
    [Theory]
    [InlineData("aircraft-minCost", 24_911)]
    [InlineData("supported-3x10-minCost", 19_734)]
    public void The_cheapest_plan_on_shared_supports_is_proved(string name, double cost)
    {
        var result = Cases.Load($"shared-supports/{name}.json").Solve();
        Assert.Equal((PlanStatus.Optimal, cost, null), (result.Status, result.Cost, result.RiskGap));
    }

    // Each train is far too long for one list, so its hazard is bounded by chords.
    [Fact]
    public void Two_trains_of_600_get_what_dynamic_programming_finds()
    {
        const int Budget = 40_000;
        var random = new Random(1);
        var parts = Enumerable
            .Range(0, 1200)
            .Select(number => (Id: $"c{number}", Age: random.Next(200, 400), Cost: random.Next(100, 200)))
            .ToList();
        var trains = parts.Chunk(600).ToList();
        var result = new Problem
        {
            Types = parts.ToDictionary(
                part => part.Id,
                part => new ComponentType(
                    new WeibullLifetime(3, 1000),
                    [new("replace", part.Cost, 1) { Effect = new() { Renews = true } }]
                )
            ),
            Components = parts.ConvertAll(part => new Component(part.Id, part.Id) { State = new() { Age = part.Age } }),
            Structure = new ParallelBlock([
                .. trains.Select(train => new SeriesBlock([.. train.Select(part => new ComponentBlock(part.Id))])),
            ]),
            Mission = new(new FixedDuration(10)),
            Objective = Objective.MaxReliability,
            Budget = Budget,
        }.Solve();

        var risks = trains.ConvertAll(train =>
        {
            var least = Enumerable.Repeat(train.Sum(part => Hazard(part.Age)), Budget + 1).ToArray();
            foreach (var (_, age, cost) in train)
            {
                var saved = Hazard(age) - Hazard(0);
                for (var money = Budget; money >= cost; money--)
                {
                    least[money] = Math.Min(least[money], least[money - cost] - saved);
                }
            }

            return Array.ConvertAll(least, hazard => 1 - Math.Exp(-hazard));
        });
        var best = Enumerable.Range(0, Budget + 1).Max(money => 1 - (risks[0][money] * risks[1][Budget - money]));
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.Equal(best, result.Reliability!.Value, 1e-6);

        static double Hazard(int age) => Math.Pow((age + 10) / 1000.0, 3) - Math.Pow(age / 1000.0, 3);
    }

    [Fact]
    public void With_more_time_the_plan_only_improves_and_its_gap_in_risk_is_always_true()
    {
        var problem = new SharedSupports(5).Trains(3, 8);
        var results = UnderRisingLimits(problem);
        var leastRisk = 1 - results[^1].Reliability!.Value;
        var unproved = results.FindAll(result => result.Status == PlanStatus.Feasible);
        var risks = unproved.ConvertAll(result => 1 - result.Reliability!.Value);
        Assert.True(Cases.AreSame(problem.Solve(), results[^1]));
        Assert.Null(results[^1].RiskGap);
        Assert.Equal(risks.OrderDescending(), risks);
        Assert.Contains(unproved, result => result.RiskGap > 0.1 && result.Gap < 0.01);
        Assert.All(unproved, result =>
        {
            var bound = (1 - result.Reliability!.Value) / (1 + result.RiskGap!.Value);
            Assert.InRange(bound, 1e-9, leastRisk * (1 + 1e-9));
            Assert.Equal(1 - (result.Reliability.Value / (1 - result.Gap!.Value)), bound, 1e-12);
        });
    }

    [Fact]
    public void A_plan_for_the_least_cost_comes_before_its_proof_and_has_no_gap_in_risk()
    {
        var results = UnderRisingLimits(Cases.Load("shared-supports/supported-3x10-minCost.json"));
        Assert.Contains(results, result => result.Status == PlanStatus.Feasible && result.Cost <= 1.01 * 19_734);
        Assert.All(results, result => Assert.Null(result.RiskGap));
    }

    [Fact]
    public void Doing_nothing_is_proved_cheapest_without_listing_the_stage()
    {
        var problem = Cases.Load("shared-supports/supported-4x30-minCost.json") with { MinReliability = 0.01 };
        Component[] working =
        [
            .. problem.Components.Select(each => each with { State = each.State with { Working = true } }),
        ];
        var effort = new SolveEffort(default);
        var result = BreakPlanner.Solve(problem with { Components = working }, Cases.Patient.TimeLimit, effort);
        Assert.Equal((PlanStatus.Optimal, 0), (result.Status, result.Cost));
        Assert.InRange(effort.Spent, 0, 20_000_000);
    }

    [Fact]
    public void Each_remedy_is_enough_and_not_much_more()
    {
        var problem = Cases.Load("shared-supports/aircraft-front.json") with { Budget = 20_000, MinReliability = 0.98 };
        var diagnosis = problem.Solve().Diagnosis!;
        Assert.Equal([Limit.MinReliability, Limit.Budget], diagnosis.Binding);
        Assert.Equal(PlanStatus.Optimal, diagnosis.BestPlan!.Status);
        Assert.True(HasPlan(problem with { Budget = 20_000 + diagnosis.ExtraBudget }));
        Assert.False(HasPlan(problem with { Budget = 20_000 + (0.99 * diagnosis.ExtraBudget) }));
        Assert.True(HasPlan(problem with { Mission = new(new FixedDuration(500 * diagnosis.MissionFactor!.Value)) }));
        Assert.False(HasPlan(problem with { Mission = new(new FixedDuration(505 * diagnosis.MissionFactor.Value)) }));
    }

    [Fact]
    public void As_many_enforced_alerts_are_met_as_the_budget_pays_for()
    {
        var plain = new SharedSupports(2).Trains(2, 10);
        Component[] alerted =
        [
            .. plain.Components.Select(each =>
                each with
                {
                    State = each.State with { Working = true },
                    Alert = Recommendation.Replace,
                }
            ),
        ];
        var problem = plain with
        {
            Types = plain.Types.ToDictionary(
                type => type.Key,
                type => type.Value with { Policy = new(0.9, Enforce: true) }
            ),
            Components = alerted,
            Break = null,
        };
        var prices = alerted.Select(each => plain.Types[each.Type].Actions[^1].Cost).Order().ToList();
        var affordable = Enumerable.Range(0, prices.Count).Last(count => prices.Take(count).Sum() <= problem.Budget);
        var result = problem.Solve();
        Assert.Equal((PlanStatus.Optimal, alerted.Length - affordable), (result.Status, result.Deferred!.Count));
    }

    private static bool HasPlan(Problem problem) =>
        new BreakSolver(problem, Cases.Patient.TimeLimit, new SolveEffort(default))
            .Plan(problem.Objective, problem.Budget, start: null)
            .Plan
            is not null;

    // Up to the first result that claims a proof.
    private static List<PlanResult> UnderRisingLimits(Problem problem)
    {
        var results = new List<PlanResult>();
        for (var ticks = 4; results is [] || results[^1].Status != PlanStatus.Optimal; ticks += ticks / 2)
        {
            var effort = new SolveEffort(new TickingClock(), TestContext.Current.CancellationToken);
            results.Add(BreakPlanner.Solve(problem, TimeSpan.FromMilliseconds(ticks), effort));
        }

        return results;
    }
}
