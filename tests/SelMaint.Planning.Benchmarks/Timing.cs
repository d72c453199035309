using System.Diagnostics;
using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Benchmarks;

internal static class Timing
{
    /// <summary>Solves for long enough that the runtime has compiled the planner with full optimisation.</summary>
    public static void WarmUp(List<Problem> problems)
    {
        for (
            var start = Environment.CpuUsage.TotalTime;
            (Environment.CpuUsage.TotalTime - start).TotalSeconds < 4 && problems.Count > 0;

        )
        {
            problems.ForEach(problem => BreakPlanner.Solve(problem));
        }
    }

    /// <summary>
    /// The time that some work takes, or the processor time that it gets if that is less, so that a busy machine is not
    /// counted.
    /// </summary>
    public static TimeSpan Of(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        var used = Environment.CpuUsage.TotalTime;
        work();
        return new(Math.Min(Stopwatch.GetElapsedTime(start).Ticks, (Environment.CpuUsage.TotalTime - used).Ticks));
    }

    /// <summary>
    /// The median, in milliseconds, of as many runs as fit into a quarter of a second, and at least 15.
    /// </summary>
    public static double Median(Func<TimeSpan> run)
    {
        var runs = new List<double>();
        var clock = Stopwatch.StartNew();
        while (runs.Count < 15 || clock.Elapsed.TotalSeconds < 0.25)
        {
            runs.Add(run().TotalMilliseconds);
        }

        return runs.Order().ElementAt(runs.Count / 2);
    }
}
