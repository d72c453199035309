using System.Diagnostics;
using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Benchmarks;

internal static class Timing
{
    /// <summary>Solves for long enough that the runtime has compiled the planner with full optimisation.</summary>
    public static void WarmUp(List<Problem> problems)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 4 && problems.Count > 0;)
        {
            problems.ForEach(problem => BreakPlanner.Solve(problem));
        }
    }

    /// <summary>The median of as many runs as fit into a quarter of a second, and at least five.</summary>
    public static double Median(Func<double> run)
    {
        var runs = new List<double>();
        for (var clock = Stopwatch.StartNew(); runs.Count < 5 || clock.Elapsed.TotalSeconds < 0.25;)
        {
            runs.Add(run());
        }

        return runs.Order().ElementAt(runs.Count / 2);
    }
}
