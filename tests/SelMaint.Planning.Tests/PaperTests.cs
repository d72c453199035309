using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

/// <summary>
/// Figures from the papers that the model comes from, and the true values where the printed ones differ.
/// </summary>
public class PaperTests
{
    private static readonly Mission EightUnits = new(new FixedDuration(8));

    [Theory]
    [InlineData("none", 69.91, 67.77)]
    [InlineData("level-2", 70.44, 68.08)]
    [InlineData("level-3", 72.23, 69.93)]
    [InlineData("level-4", 74.03, 71.81)]
    [InlineData("level-5", 75.85, 73.70)]
    [InlineData("level-6", 77.69, 75.62)]
    [InlineData("level-7", 79.55, 77.57)]
    [InlineData("replace", 83.44, 81.63)]
    public void Khatab_table_2(string action, double fixedMission, double randomMission)
    {
        var problem = Forced(Cases.Load("published/khatab2017-one-component.json") with { Break = null }, action);
        AssertPercent(fixedMission, (problem with { Mission = EightUnits }).Solve().Reliability);
        AssertPercent(randomMission, problem.Solve().Reliability);
    }

    [Fact]
    public void Khatab_first_example()
    {
        var problem = Cases.Load("published/khatab2017-one-component.json") with
        {
            Types = new Dictionary<string, ComponentType> { ["P"] = new(new WeibullLifetime(1.5, 15), []) },
        };
        AssertPercent(46.29, Math.Exp(MissionReliability.LogOf(problem with { Mission = EightUnits })));
        AssertPercent(43.45, Math.Exp(MissionReliability.LogOf(problem)));
    }

    [Fact]
    public void Khatab_five_components()
    {
        var fixedMission = Cases.Load("published/khatab2017-fixed-mission.json");
        var random = Cases.Load("published/khatab2017-random-mission.json");
        AssertPercent(19.86, fixedMission.Solve().ReliabilityBefore);
        AssertPercent(16.85, random.Solve().ReliabilityBefore);
        AssertPercent(
            78.63,
            Forced(random, "none", "minimal-repair", "level-4", "level-7", "level-7").Solve().Reliability
        );

        var printed = Forced(random, "level-5", "level-5", "minimal-repair", "replace", "level-7");
        Assert.Equal(200.84, printed.Solve().Cost!.Value, 0.005);
        AssertPercent(82.05, printed.Solve().Reliability);
        AssertPercent(83.34, printed.Solve().CompletionProbability);
        Assert.Equal(
            0.814,
            (printed with { Mission = new(printed.Mission.Duration) }).Solve().Reliability!.Value,
            0.001
        );
    }

    [Fact]
    public void The_remote_control_system_with_time_for_every_repair() =>
        Assert.InRange(
            (Cases.Load("published/remote-control.json") with { Break = null }).Solve().Reliability!.Value,
            0.9026,
            0.9027
        );

    [Theory]
    [InlineData("published/ikonen2020-sarhan-apaloo.json", 0.4567, 0.0369)]
    [InlineData("published/ikonen2020-jiang.json", 0.4058, 0.1682)]
    public void Ikonen_front_runs_from_no_maintenance_to_the_best(string file, double best, double none)
    {
        var front = BreakPlanner
            .Front(Cases.Load(file), 5, Cases.Patient, TestContext.Current.CancellationToken)
            .Points;
        Assert.Equal(none, front[0].Reliability!.Value, 5e-5);
        Assert.Equal(best, front[^1].Reliability!.Value, 5e-5);
    }

    private static Problem Forced(Problem problem, params string[] actions) =>
        problem with
        {
            MinReliability = null,
            Components =
            [
                .. problem.Components.Zip(actions, (component, action) => component with { Allow = [action] }),
            ],
        };

    private static void AssertPercent(double printed, double? value) =>
        Assert.Equal(printed, 100 * value!.Value, 0.0051);
}
