using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.Structures;

public class NestedIsolationTests
{
    private const double Accuracy = 1e-6;

    private static readonly Problem IsolatedTrigger = Cases.Load("isolated-trigger.json");

    [Fact]
    public void An_isolated_trigger_still_fails_by_its_propagated_clock_and_cuts_off_its_dependents()
    {
        var plan = IsolatedTrigger.Solve();

        Assert.Equal((PlanStatus.Optimal, 100.0, "repair"), (plan.Status, plan.Cost, plan.Choices()["a"]));
        Assert.Equal(Math.Exp(-0.1 - 0.5 - 0.1), plan.ReliabilityBefore!.Value, 1e-10);
        Assert.Equal(0.6119, plan.Reliability!.Value, 5e-5);
        Assert.Equal(-0.7, MissionReliability.LogOf(IsolatedTrigger), 1e-10);
    }

    [Fact]
    public void Plans_under_nested_and_overlapping_isolation_are_the_best_by_a_count_of_failures_one_at_a_time()
    {
        var nested = 0;
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var problem = new RandomStructures(seed).Next(3 + (seed % 5), 1 + (seed % 3), 2 + (seed % 4), renewable: 3);
            nested += HasNestedTrigger(problem) ? 1 : 0;
            AssertBest(problem with { Budget = 3 + (seed % 11) }, seed);
        }

        Assert.InRange(nested, 60, 120);
    }

    [Fact]
    public void Simulated_missions_under_nested_isolation_succeed_as_often_as_that_count_says()
    {
        const int Missions = 4000;
        var problems = Enumerable.Range(0, 100).Select(seed => new RandomStructures(seed).Next(5, 2, triggers: 3));
        Assert.All(problems.Where(HasNestedTrigger).Take(12), problem =>
        {
            var chance = new FailureProcess(problem).Reliability(renewed: 0);
            var spread = Math.Sqrt(Missions * chance * (1 - chance));
            Assert.Equal(Missions * chance, Completed(problem, Missions), 4 * spread);
        });
    }

    [Fact]
    public void A_trigger_that_is_failed_from_the_start_isolates_what_would_propagate_at_once()
    {
        var types = IsolatedTrigger.Types.ToDictionary();
        types["two-clocks"] = types["two-clocks"] with { PropagatedLifetime = new PerMissionLifetime(0) };
        types["plain"] = types["plain"] with { Lifetime = new PerMissionLifetime(1) };
        var problem = IsolatedTrigger with
        {
            Types = types,
            Structure = new ParallelBlock([new ComponentBlock("b"), new ComponentBlock("c")]),
            Isolation = [new("a", ["b"])],
        };

        Assert.Equal(0, MissionReliability.LogOf(problem), 1e-12);
        Assert.Equal(10, Completed(problem, missions: 10));
    }

    [Fact]
    public void Triggers_whose_dependents_are_cut_off_with_them_do_not_count_towards_the_limit()
    {
        string[] inner = [.. Enumerable.Range(0, 10).Select(number => $"b{number}")];
        string[] sensors = [.. inner.Select(id => $"{id}-sensor")];
        var problem = IsolatedTrigger with
        {
            Components =
            [
                new("a", "plain"),
                new("c", "plain"),
                .. inner.Select(id => new Component(id, "two-clocks")),
                .. sensors.Select(id => new Component(id, "plain")),
            ],
            Structure = new ParallelBlock([.. sensors.Append("c").Select(id => new ComponentBlock(id))]),
            Isolation = [new("a", [.. inner, .. sensors]), .. inner.Select(id => new Isolation(id, [$"{id}-sensor"]))],
            MinReliability = null,
        };

        var chance = problem.Solve().Reliability!.Value;

        Assert.Equal(5000 * chance, Completed(problem, 5000), 4 * Math.Sqrt(5000 * chance));
    }

    private static bool HasNestedTrigger(Problem problem) =>
        problem.Isolation.Any(rule =>
            problem.Types[rule.Trigger].PropagatedLifetime is not null
            && problem.Isolation.Any(outer => outer.Dependents.Contains(rule.Trigger))
        );

    private static int Completed(Problem problem, int missions)
    {
        var system = new SimulatedSystem(problem);
        return Enumerable
            .Range(0, missions)
            .Count(run => system.RunMission(system.Start(), new RandomDraws(1, run, 0)).IsCompleted);
    }

    private static void AssertBest(Problem problem, int seed)
    {
        var process = new FailureProcess(problem);
        var prices = problem
            .Components.Select(each => problem.Types[each.Type].Actions is [var one] ? one.Cost : 1e9)
            .ToList();
        var best = Enumerable
            .Range(0, 1 << prices.Count)
            .Where(renewed => prices.Where((_, number) => (renewed >> number) % 2 == 1).Sum() <= problem.Budget)
            .Max(process.Reliability);

        var plan = problem.Solve();

        Near(process.Reliability(renewed: 0), plan.ReliabilityBefore!.Value);
        Assert.Equal(best > 0 ? PlanStatus.Optimal : PlanStatus.Infeasible, plan.Status);
        Near(best, plan.Reliability ?? 0);
        if (best > 0)
        {
            Near(best, process.Reliability(plan.Actions.Sum(each => FailureProcess.BitOf(problem, each.Component))));
        }

        void Near(double expected, double actual) =>
            Assert.True(Math.Abs(expected - actual) <= Accuracy, $"Seed {seed}: {actual} is not {expected}.");
    }
}
