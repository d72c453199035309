using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Simulation;
using SelMaint.Tests;

namespace SelMaint.Planning.Tests.Simulation;

public class MissionSimulatorTests
{
    private const string Pair = """
        {"types":{"t":{"lifetime":{"distribution":"weibull","shape":3,"scale":100},"actions":[
          {"id":"repair","on":"failed","cost":5,"duration":1},{"id":"replace","renews":true,"cost":20,"duration":2}]}},
         "components":[{"id":"a","type":"t","age":70},{"id":"b","type":"t","age":40}],"structure":{"series":["a","b"]},
         "mission":{"duration":10},"objective":"minCost","minReliability":0.95,"break":{"duration":4}}
        """;

    [Theory]
    [InlineData("maaroufi-isolation")]
    [InlineData("remote-control")]
    [InlineData("khatab2017-random-mission-system")]
    public void Missions_are_completed_as_often_as_the_planner_computes(string name)
    {
        const int Missions = 40_000;
        var problem = Problem.Parse(File.ReadAllBytes(Repository.Case($"plan/published/{name}.json")));
        var system = new SimulatedSystem(problem);
        var parts = system.Start();
        var work = new OptimalRule(system, new BreakLimits(problem, default), new(), default).Decide(parts);
        work.Jobs.ToList().ForEach(job => parts[job.Position] = parts[job.Position].After(job.Action));

        var completed =
            Enumerable
                .Range(0, Missions)
                .Count(run => system.RunMission([.. parts], new RandomDraws(1, run, 0)).IsCompleted) / (double)Missions;

        var plan = BreakPlanner.Solve(problem, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(plan.Reliability!.Value, completed, 4 * Math.Sqrt(completed * (1 - completed) / Missions));
        Assert.Equal(plan.Cost!.Value, new BreakLimits(problem, default).Admit(work.Jobs)!.Cost, 1e-6);
    }

    [Fact]
    public void Repair_on_failure_has_its_closed_form_within_the_intervals()
    {
        var problem = Parse(
            """
            {"types":{"t":{"lifetime":{"distribution":"exponential","mean":50},
                           "actions":[{"id":"repair","on":"failed","cost":5,"duration":1}]}},
             "components":[{"id":"a","type":"t"}],"structure":"a","mission":{"duration":10},"objective":"minCost",
             "costs":{"setup":2,"labourPerTime":3}}
            """
        );
        var lost = 1 - Math.Exp(-0.2);

        var result = Run(
            problem,
            new()
            {
                Runs = 100,
                Missions = 20,
                FailureCost = 100,
            }
        );

        // The last mission's failure is not repaired, and with nothing else to do every strategy meets the very same
        // failures.
        var repairs = result.Strategies.Single(each => each.Strategy == Strategy.RepairOnFailure);
        Assert.InRange(1 - lost, repairs.MissionsCompleted.Lower!.Value, repairs.MissionsCompleted.Upper!.Value);
        Assert.InRange(
            lost * (100 + (10 * 19 / 20.0)),
            repairs.CostPerMission.Lower!.Value,
            repairs.CostPerMission.Upper!.Value
        );
        Assert.All(result.Strategies.Skip(1), each => Assert.Equal(new(0, 0, 0), each.CostOverOptimal));
        Assert.Empty(result.FixedIntervals);
    }

    [Fact]
    public void Planning_keeps_its_promise_and_the_result_depends_on_the_seed_alone()
    {
        var options = new SimulationOptions { Runs = 40, Missions = 20 };

        var result = Run(Parse(Pair), options);

        Assert.True(result.Strategies[0].MissionsCompleted.Upper >= 0.95);
        Assert.True(result.Strategies[3].CompletedOverOptimal!.Upper < -0.2);
        Assert.Equal("replace", Assert.Single(result.FixedIntervals).Action);
        Assert.Equal(
            JsonSerializer.Serialize(result),
            JsonSerializer.Serialize(Run(Parse(Pair), options with { Threads = 3 }))
        );
        Assert.NotEqual(
            result.Strategies[0].CostPerMission,
            Run(Parse(Pair), options with { Seed = 2 }).Strategies[0].CostPerMission
        );
    }

    [Theory]
    [InlineData("\"break\":{\"duration\":0.5}")]
    [InlineData("\"budget\":4")]
    public void No_strategy_does_work_that_the_limits_forbid(string limit)
    {
        var result = Run(Parse(Pair.Replace("\"break\":{\"duration\":4}", limit)), new() { Runs = 5, Missions = 6 });

        Assert.All(result.Strategies, each => Assert.Equal(0, each.CostPerMission.Value));
        Assert.Equal(30, result.BreaksWithoutPlan);
    }

    [Fact]
    public void The_greedy_rule_stops_at_the_least_reliability_and_never_beats_the_planner()
    {
        var problem = Problem.Parse(
            File.ReadAllBytes(Repository.Case("plan/published/khatab2017-fixed-mission.json"))
        ) with
        {
            Break = null,
        };
        var system = new SimulatedSystem(problem);
        var parts = system.Start();

        var work = new GreedyRule(system, new BreakLimits(problem, default), default).Decide(parts);

        work.Jobs.ToList().ForEach(job => parts[job.Position] = parts[job.Position].After(job.Action));
        var best = BreakPlanner.Solve(problem, cancellation: TestContext.Current.CancellationToken).Cost!.Value;
        Assert.True(Math.Exp(MissionReliability.LogOf(system.ProblemOf(parts))) >= problem.MinReliability);
        Assert.InRange(work.Cost, best - 1e-6, 1.5 * best);
    }

    [Fact]
    public void Mission_lengths_have_the_means_of_their_distributions()
    {
        (Duration Duration, double Mean)[] laws =
        [
            (new UniformDuration(2, 4), 3),
            (new TriangularDuration(0, 1, 5), 2),
            (new EmpiricalDuration([1, 2, 6]), 3),
            (new TruncatedNormalDuration(0, 1, 0, 50), Math.Sqrt(2 / Math.PI)),
            (new TruncatedNormalDuration(0, 1, 10, 11), 10.098),
        ];

        Assert.All(laws, law =>
            Assert.Equal(
                law.Mean,
                Enumerable.Range(0, 20_000).Average(run => new RandomDraws(1, run, 0).Length(law.Duration)),
                0.04
            )
        );
    }

    private static Problem Parse(string json) => Problem.Parse(Encoding.UTF8.GetBytes(json));

    private static SimulationResult Run(Problem problem, SimulationOptions options) =>
        MissionSimulator.Run(problem, options, cancellation: TestContext.Current.CancellationToken);
}
