using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

public class EnforcedAlertTests
{
    private static readonly Policy Enforced = new(0.9, Enforce: true);

    [Fact]
    public void An_alert_too_long_for_the_break_does_not_drop_the_other()
    {
        var result = Cases.Load("two-enforced-alerts.json").Solve();
        Assert.Equal(PlanStatus.Optimal, result.Status);
        var action = Assert.Single(result.Actions);
        Assert.Equal(("a", "replace", Requirement.Alert), (action.Component, action.Action, action.RequiredBy));
        Assert.Equal([new DeferredAlert("b", Recommendation.Replace)], result.Deferred!);
    }

    [Fact]
    public void An_alert_whose_action_is_forbidden_does_not_drop_the_others()
    {
        var plain = Series([new(1, 1, 10), new(1, 1, 10), new(1, 1, 10)]);
        var forbidden = plain.Components[0] with { Allow = ["none"] };
        var result = (plain with { Components = [forbidden, .. plain.Components.Skip(1)] }).Solve();
        Assert.Equal(["c1", "c2"], result.Choices().Keys);
        Assert.Equal(["c0"], DeferredBy(result));
    }

    [Theory]
    [InlineData(Objective.MinCost, "c0 c1")]
    [InlineData(Objective.MinTime, "c1 c2")]
    [InlineData(Objective.MaxReliability, "c0 c2")]
    public void The_count_comes_first_and_the_objective_chooses_among_equally_many(Objective objective, string met)
    {
        // The last would do most for reliability, but leaves room for no other.
        var problem = Series([new(2, 3, 30), new(3, 1, 10), new(4, 2, 20), new(7, 1, 90)]);
        var result = (problem with { Objective = objective, Budget = 7 }).Solve();
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.Equal(met.Split(' '), result.Choices().Keys);
    }

    // Whole prices and times let a table over both find the most alerts, and the greatest age renewed with that many.
    [Fact]
    public void Hundreds_of_alerts_get_what_dynamic_programming_finds() => Assert.All(Enumerable.Range(0, 8), seed =>
        {
            var random = new Random(seed);
            var items = RandomItems(random, 300);
            var budget = random.Next(50, 300);
            var hours = random.Next(30, 100);
            var best = new (int Met, double Age)[budget + 1, hours + 1];
            foreach (var item in items)
            {
                for (var money = budget; money >= item.Cost; money--)
                {
                    for (var left = hours; left >= item.Time; left--)
                    {
                        var rest = best[money - item.Cost, left - item.Time];
                        var with = (rest.Met + (item.HasAlert ? 1 : 0), rest.Age + item.Age);
                        best[money, left] = with.CompareTo(best[money, left]) > 0 ? with : best[money, left];
                    }
                }
            }

            var result = Limited(Series(items), budget, hours).Solve();
            var gain = result.LogReliability!.Value - result.LogReliabilityBefore!.Value;
            Assert.Equal(PlanStatus.Optimal, result.Status);
            Assert.Equal(items.Count(item => item.HasAlert) - best[budget, hours].Met, result.Deferred!.Count);
            Assert.Equal(2e-4 * best[budget, hours].Age, gain, 1e-6);
        });

    [Fact]
    public void A_search_that_runs_out_of_time_claims_no_proof_of_the_count()
    {
        var problem = Limited(Series(RandomItems(new Random(1), 600)), budget: 400, hours: 200);
        var best = problem.Solve();
        var results = TickingClock.SolveUnderRisingLimits(problem);
        Assert.All(results, result =>
            Assert.True(result.Status is PlanStatus.Unknown or PlanStatus.Feasible || Cases.AreSame(best, result))
        );
        Assert.Contains(results, result => result.Deferred?.Count > best.Deferred!.Count);
    }

    // The first is solved on one thread, the second on two.
    [Theory]
    [InlineData(20, 4)]
    [InlineData(600, 8)]
    public void Every_point_of_a_front_meets_as_many_alerts_as_the_break_allows(int size, int points)
    {
        var problem = Limited(Series(RandomItems(new Random(2), size)), budget: null, hours: size / 2);
        var front = BreakPlanner.Front(problem, points, Cases.Patient, TestContext.Current.CancellationToken).Points;
        var fewest = problem.Solve().Deferred!.Count;
        Assert.Equal(points, front.Count);
        Assert.All(front, point =>
        {
            var alone = (problem with { Budget = point.Budget }).Solve();
            Assert.Equal((PlanStatus.Optimal, fewest), (point.Status, point.Deferred!.Count));
            Assert.Equal(alone.LogReliability!.Value, point.LogReliability!.Value, 1e-6);
        });
    }

    [Fact]
    public void The_best_plan_of_a_diagnosis_meets_the_alerts_that_cost_no_reliability()
    {
        // Replacing the new components gains nothing, and the budget covers one of them besides the old one.
        var problem = Series([new(5, 1, 90, HasAlert: false), new(2, 1, 0), new(3, 1, 0), new(6, 1, 10)]);
        var result = (problem with { Budget = 8, MinReliability = 0.9999 }).Solve();
        var best = result.Diagnosis!.BestPlan!;
        Assert.Equal([Limit.MinReliability], result.Diagnosis.Binding);
        Assert.Equal(["c0", "c1"], best.Choices().Keys);
        Assert.Equal(["c2", "c3"], DeferredBy(best));
    }

    [Fact]
    public void A_remedy_does_not_pay_for_alerts()
    {
        var problem = Series([new(5, 1, 90, HasAlert: false), new(20, 1, 0)]);
        var result = (problem with { Budget = 3, MinReliability = 0.999 }).Solve();
        Assert.Equal(2, result.Diagnosis!.ExtraBudget);
    }

    private static IEnumerable<string> DeferredBy(PlanResult result) =>
        result.Deferred!.Select(alert => alert.Component);

    private static List<Item> RandomItems(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Item(
                    random.Next(1, 9),
                    random.Next(1, 6),
                    50 * random.NextDouble(),
                    random.Next(4) > 0
                )),
        ];

    private static Problem Limited(Problem problem, double? budget, double hours) =>
        problem with
        {
            Objective = Objective.MaxReliability,
            Budget = budget,
            Break = new() { Duration = new FixedDuration(hours) },
        };

    // Replacing a component lowers the mission's hazard by 0.0002 times its age.
    private static Problem Series(List<Item> items)
    {
        var types = new Dictionary<string, ComponentType>();
        var components = new List<Component>();
        foreach (var (number, item) in items.Index())
        {
            var replace = new MaintenanceAction("replace", item.Cost, item.Time) { Effect = new() { Renews = true } };
            types[$"t{number}"] = new(new WeibullLifetime(2, 100), [replace]) { Policy = Enforced };
            components.Add(
                new($"c{number}", $"t{number}")
                {
                    State = new() { Age = item.Age },
                    Alert = item.HasAlert ? Recommendation.Replace : null,
                }
            );
        }

        return new()
        {
            Types = types,
            Components = components,
            Structure = new SeriesBlock([.. components.Select(component => new ComponentBlock(component.Id))]),
            Mission = new(new FixedDuration(1)),
            Objective = Objective.MinCost,
        };
    }

    private sealed record Item(int Cost, int Time, double Age, bool HasAlert = true);
}
