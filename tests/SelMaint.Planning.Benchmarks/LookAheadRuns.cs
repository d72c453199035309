using System.Text.RegularExpressions;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Horizons;
using SelMaint.Planning.Model;
using SelMaint.Planning.Simulation;
using SelMaint.Planning.Tests;
using SelMaint.Planning.Tests.Horizons;
using SelMaint.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Looking ahead beside the proved plan for each break alone and beside tuned intervals, in the simulation of
/// <c>selmaint simulate</c>, which no learning uses.
/// </summary>
internal static class LookAheadRuns
{
    private const int Seed = 2024;
    private const int Missions = 150;

    // Breaks whose proofs take longer would otherwise take hours in all.
    private static readonly SolveOptions Brief = new() { TimeLimit = TimeSpan.FromHours(1), MostSteps = 4_000_000 };

    /// <summary>False if looking ahead is dearer than a rival beyond the noise.</summary>
    public static bool Run(string only)
    {
        Console.WriteLine(
            "| System | Set-up | Failure | Cost per mission | Its estimate | Saved over one break at a time "
                + "| Its estimate | Saved over tuned intervals "
                + "| Learning, s | Slowest plan, ms | Rival's plans unproved |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        var isNeverDearer = true;
        foreach (var (name, design, runs, setup, failure) in Systems())
        {
            foreach (var (visit, lost) in new[] { (0, 0), (setup, 0), (0, failure), (setup, failure) })
            {
                var priced = design with { Costs = design.Costs with { Setup = visit, Failure = lost } };
                isNeverDearer &= !Regex.IsMatch($"{name} {visit} {lost}", only) || Compare(name, priced, runs);
            }
        }

        return isNeverDearer;
    }

    private static IEnumerable<(string Name, Problem Design, int Runs, int Setup, int Failure)> Systems()
    {
        var ferry = Problem.Parse(File.ReadAllBytes(Repository.PathOf("examples/ferries/design.json")));
        yield return ("ferry", ferry with { Horizon = Horizon.LongRun }, 60, 4000, 60_000);
        yield return ("series-100", LongRunFamilies.Stages(100, 1, minReliability: null), 10, 20_000, 100_000);
        yield return ("pairs-100", LongRunFamilies.Stages(100, 2, 0.95), 10, 20_000, 200_000);
        yield return ("plant-100", ForTheLongRun(Families.Plant(100, 1, 0), 0.6), 6, 100, 600);
        yield return ("imperfect-100", ForTheLongRun(Families.Imperfect(100, 1, 0), 0.9), 4, 400, 5000);
        yield return ("pairs-1000", LongRunFamilies.Stages(1000, 2, 0.9), 4, 100_000, 1_000_000);
        yield return ("imperfect-1000", ForTheLongRun(Families.Imperfect(1000, 1, 0), 0.5), 4, 3000, 20_000);
    }

    private static Problem ForTheLongRun(Problem problem, double minReliability) =>
        problem with
        {
            Components =
            [
                .. problem.Components.Select(each => each with { State = new() { Age = each.State.Age / 4 } }),
            ],
            Objective = Objective.MinCost,
            Budget = null,
            MinReliability = minReliability,
            Horizon = Horizon.LongRun,
        };

    private static bool Compare(string name, Problem design, int runs)
    {
        var used = Environment.CpuUsage.TotalTime;
        var learned = LookAhead.Learned(design, default);
        var learning = Environment.CpuUsage.TotalTime - used;
        var system = new SimulatedSystem(design) { RunsFullLength = true };
        var oneBreak = new OptimalRule(system, new BreakLimits(design, default), Brief, default);
        var rule = PolicyRule.LookingAhead(system, learned, oneBreak);
        var ahead = Costs(system, rule, runs);
        var intervals = new IntervalTuning(learned, learned.Design.PartsOf(design), Missions, default).Run();
        var alone = new OptimalRule(system, new BreakLimits(design, default), Brief, default);
        var overAlone = Saving(Costs(system, alone, runs));
        var overIntervals = Saving(Costs(system, new PolicyRule(system, learned.Design, intervals, oneBreak), runs));
        var outlook = learned.LongRun;
        Console.WriteLine(
            $"| {name} | {design.Costs.Setup:N0} | {design.Costs.Failure:N0} | {ahead.Average():N0} "
                + $"| {outlook.CostPerMission.Value:N0} | {overAlone.Share:P1} ± {100 * overAlone.Margin:F1} "
                + $"| {outlook.Saving.Value / outlook.OneBreakAtATime.Value:P1} "
                + $"| {overIntervals.Share:P1} ± {100 * overIntervals.Margin:F1} "
                + $"| {learning.TotalSeconds:F1} | {SlowestPlan(system, rule, design):F0} "
                + $"| {(double)alone.UnprovedPlans / runs / Missions:P0} |"
        );
        return overAlone.Share >= -overAlone.Margin && overIntervals.Share >= -overIntervals.Margin;

        (double Share, double Margin) Saving(double[] rival)
        {
            var saving = Samples.MeanOf([.. rival.Zip(ahead, (other, own) => other - own)]);
            return (saving.Value / rival.Average(), (saving.Upper!.Value - saving.Value) / rival.Average());
        }
    }

    private static double[] Costs(SimulatedSystem system, IBreakRule rule, int runs) =>
        InParallel.OnTwoThreads(runs, run =>
        {
            var asset = new SimulatedAsset(system, rule, system.Start(), Seed, run);
            return Enumerable
                .Range(0, Missions)
                .Average(_ =>
                    asset.Maintain().Cost + (asset.RunMission().IsCompleted ? 0 : system.Problem.Costs.Failure)
                );
        });

    // Whole plans, with their check and their reasons, at 20 breaks of one run. The first also compiles the code.
    private static double SlowestPlan(SimulatedSystem system, IBreakRule rule, Problem design)
    {
        var components = system.Start();
        var asset = new SimulatedAsset(system, rule, components, Seed, 0);
        var times = new List<double>();
        for (var mission = 0; mission < 20; mission++)
        {
            var problem = system.ProblemOf(components) with { Horizon = design.Horizon };
            times.Add(Timing.Of(() => BreakPlanner.Solve(problem)).TotalMilliseconds);
            asset.Maintain();
            asset.RunMission();
        }

        return times.Max();
    }
}
