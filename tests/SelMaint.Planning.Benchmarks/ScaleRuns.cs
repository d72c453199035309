using System.Diagnostics;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Tests;

namespace SelMaint.Planning.Benchmarks;

/// <summary>
/// Solves very large and very hard problems for three seeds each, and prints the worst of each figure as a Markdown
/// table.
/// </summary>
internal static class ScaleRuns
{
    public static void Run()
    {
        var shortMission = new Mission(new TruncatedNormalDuration(8, 2, 4, 14));
        var longMission = new Mission(new TruncatedNormalDuration(30, 8, 15, 50));
        var small = Families.Imperfect(50, 0, 6.6) with { Mission = shortMission };
        Timing.WarmUp([Families.Plant(300, 0, 0.72), Families.Imperfect(300, 0, 6.6), small, Families.Bridges(10, 0)]);
        Console.WriteLine("| Problem | Slowest, ms | Proved | Largest gap | Peak memory so far, MB |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        Report("30 unlike units in parallel", seed => Families.Parallel(30, seed), Solve);
        Report("100 bridges in series", seed => Families.Bridges(100, seed), Solve);
        Report(
            "plant-1000, random mission",
            seed => Families.Plant(1000, seed, 0.72) with { Mission = longMission },
            Solve
        );
        Report(
            "imperfect-1000, random mission",
            seed => Families.Imperfect(1000, seed, 6.6) with { Mission = shortMission },
            Solve
        );
        Report("plant-1000, front of 100 points", seed => Families.Plant(1000, seed, 0), Front);
        Report("imperfect-1000, front of 100 points", seed => Families.Imperfect(1000, seed, 0), Front);
        foreach (var size in new[] { 10_000, 100_000 })
        {
            Report($"plant-{size}", seed => Families.Plant(size, seed, 0.72), Solve);
            Report($"imperfect-{size}", seed => Families.Imperfect(size, seed, 6.6), Solve);
        }

        Report("two trains of 50 in parallel", seed => Families.Trains(50, seed), Solve);

        static IReadOnlyList<PlanResult> Solve(Problem problem) => [BreakPlanner.Solve(problem)];

        static IReadOnlyList<PlanResult> Front(Problem problem) => BreakPlanner.Front(problem, 100).Points;
    }

    private static void Report(
        string name,
        Func<int, Problem> problemOf,
        Func<Problem, IReadOnlyList<PlanResult>> solve
    )
    {
        var slowest = 0.0;
        var results = new List<(PlanStatus Status, double? Gap)>();
        foreach (var problem in Enumerable.Range(201, 3).Select(problemOf))
        {
            var start = Stopwatch.GetTimestamp();
            results.AddRange(solve(problem).Select(result => (result.Status, result.Gap)));
            slowest = Math.Max(slowest, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        using var process = Process.GetCurrentProcess();
        var proved = results.Count(result => result.Status == PlanStatus.Optimal);
        Console.WriteLine(
            $"| {name} | {slowest:N0} | {proved} of {results.Count} | "
                + $"{results.Max(result => result.Gap ?? 1):G2} | {process.PeakWorkingSet64 >> 20} |"
        );
    }
}
