using System.Diagnostics;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Solves systems whose stages are too large to list, for the most reliability and then for the least cost, and prints
/// a Markdown table. No linear solver can state them, so the peer is plain local search.
/// </summary>
internal static class SharedSupportRuns
{
    private const int FirstSeed = 301;
    private const int MostComponentsOfSmall = 60;

    private static readonly (string Name, int Seeds, Func<SharedSupports, Problem> Make)[] Shapes =
    [
        ("2 trains of 24 on supports", 10, shapes => shapes.Trains(2, 24)),
        ("3 trains of 16 on supports", 10, shapes => shapes.Trains(3, 16)),
        ("4 trains of 12 on supports", 10, shapes => shapes.Trains(4, 12)),
        ("3 of 4 units of 15", 10, shapes => shapes.Set(3, 4, 15)),
        ("4 of 6 units of 10", 10, shapes => shapes.Set(4, 6, 10)),
        ("Aircraft, 7 surfaces", 10, shapes => shapes.Aircraft(7)),
        ("Small ship on supports", 10, shapes => shapes.Ship(3, supported: true)),
        ("4 trains of 30 on supports", 5, shapes => shapes.Trains(4, 30)),
        ("4 of 6 units of 30", 5, shapes => shapes.Set(4, 6, 30)),
        ("Ship", 5, shapes => shapes.Ship(15, supported: false)),
        ("Ship on supports", 5, shapes => shapes.Ship(14, supported: true)),
    ];

    /// <returns>False if local search beat a bound of the planner's.</returns>
    public static bool Run(string only)
    {
        Timing.WarmUp([new SharedSupports(0).Trains(3, 10), Families.Plant(300, 0, 0.72)]);
        Console.WriteLine(
            "| Shape | Components | Proved | Median, ms | Slowest, ms | Largest gap | After 1 s "
                + "| Local search, mean | Local search, worst | Peak memory so far, MB |"
        );
        Console.WriteLine($"|---|{string.Concat(Enumerable.Repeat("--:|", 9))}");
        var holds = true;
        foreach (var (name, seeds, make) in Shapes.Where(shape => Regex.IsMatch(shape.Name, only)))
        {
            holds &= Report(name, [.. Enumerable.Range(FirstSeed, seeds).Select(seed => make(new(seed)))]);
        }

        Console.WriteLine(holds ? "Local search beat no bound." : "LOCAL SEARCH BEAT A BOUND.");
        return holds;
    }

    private static bool Report(string name, List<Problem> problems)
    {
        var size = problems[0].Components.Count;
        var seconds = size <= MostComponentsOfSmall ? 5 : 10;
        var reliable = problems.ConvertAll(problem => Outcome.Of(problem, seconds));
        var cheap = problems.Zip(reliable, (problem, best) =>
            Outcome.Of(SharedSupports.Cheapest(problem, 1 - best.Value), seconds)
        );
        List<Outcome> all = [.. reliable, .. cheap];
        var plain = problems
            .Zip(reliable, (problem, best) => (PlainLocalSearch.Risk(problem) / best.Value) - 1)
            .ToList();
        var times = all.Select(each => each.Milliseconds).Order().ToList();
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {name} | {size} | {all.Count(each => each.IsProved)} of {all.Count} | {times[times.Count / 2]:N0} | "
                + $"{times[^1]:N0} | {all.Max(each => each.Gap):P2} | {all.Max(each => each.ExcessAfterASecond):P2} | "
                + $"{plain.Average():P1} | {plain.Max():P1} | {process.PeakWorkingSet64 >> 20} |"
        );

        // A proof allows a ten-thousandth of the risk.
        return plain.Zip(reliable).All(pair => (1 + pair.First) * (1 + pair.Second.Gap) >= 1 - 1e-4);
    }

    /// <param name="Value">The risk or the cost.</param>
    /// <param name="Gap">In the same.</param>
    private sealed record Outcome(
        bool IsProved,
        double Value,
        double Gap,
        double Milliseconds,
        double ExcessAfterASecond
    )
    {
        public static Outcome Of(Problem problem, double seconds)
        {
            var result = Solve(problem, seconds);
            var early = result.SolveMs < 900 ? result : Solve(problem, 1);
            var isProved = result.Status == PlanStatus.Optimal;
            var gap = isProved || problem.Objective == Objective.MinCost ? result.Gap : result.RiskGap;
            var excess = (ValueOf(early) / ValueOf(result)) - 1;
            return new(isProved, ValueOf(result), gap ?? double.PositiveInfinity, result.SolveMs, excess);

            double ValueOf(PlanResult plan) =>
                (problem.Objective == Objective.MinCost ? plan.Cost : 1 - plan.Reliability) ?? double.PositiveInfinity;
        }

        private static PlanResult Solve(Problem problem, double seconds) =>
            BreakPlanner.Solve(problem, TimeSpan.FromSeconds(seconds), new SolveEffort(new ProcessorClock(), default));
    }
}
