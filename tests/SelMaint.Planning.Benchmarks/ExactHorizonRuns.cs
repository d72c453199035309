using System.Text;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Tests.Horizons;
using SelMaint.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>Follows the plans of small systems through their exact process, beside its optimum.</summary>
internal static class ExactHorizonRuns
{
    private const int FirstSeed = 1000;

    /// <summary>False if a family is more than 2 % over on average, or a design more than 5 %.</summary>
    public static bool Run(int seeds)
    {
        Console.WriteLine(
            "| Designs | Number | Looking ahead, mean | worst | One break at a time, mean | worst "
                + "| Intervals that hold the true cost |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var cases = File.ReadLines(Repository.Case("horizon/designs.jsonl"));
        return Report("`tests/cases/horizon`", cases.Select(line => Problem.Parse(Encoding.UTF8.GetBytes(line))))
            & Report("Fresh seeds like them", Enumerable.Range(FirstSeed, seeds).Select(LongRunFamilies.Replaced))
            & Report(
                "Two components with services",
                Enumerable.Range(FirstSeed, seeds / 3).Select(seed => LongRunFamilies.Serviced(seed, 2))
            )
            & Report(
                "Three components with services",
                Enumerable.Range(FirstSeed, seeds / 3).Select(seed => LongRunFamilies.Serviced(seed, 3))
            );
    }

    private static bool Report(string family, IEnumerable<Problem> designs)
    {
        var all = designs.Select(Measure).ToList();
        if (all.Count == 0)
        {
            return true;
        }

        var mean = all.Average(each => each.Ahead);
        var worst = all.Max(each => each.Ahead);
        Console.WriteLine(
            $"| {family} | {all.Count} | {mean:P2} | {worst:P2} | {all.Average(each => each.Alone):P1} "
                + $"| {all.Max(each => each.Alone):P1} | {all.Count(each => each.IsCovered)} |"
        );
        return mean <= 0.02 && worst <= 0.05;
    }

    private static (double Ahead, double Alone, bool IsCovered) Measure(Problem design)
    {
        var process = new ExactProcess(design);
        var best = process.Best();
        var ahead = process.CostOf(Plan);
        var alone = process.CostOf(problem => Plan(problem with { Horizon = default }));
        var estimate = BreakPlanner.Solve(design).Outlook!.CostPerMission;
        return ((ahead / best) - 1, (alone / best) - 1, estimate.Lower <= ahead && ahead <= estimate.Upper);
    }

    private static Dictionary<string, string> Plan(Problem problem) =>
        BreakPlanner.Solve(problem).Actions.ToDictionary(action => action.Component, action => action.Action);
}
