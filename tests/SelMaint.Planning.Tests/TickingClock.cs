using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Tests;

/// <summary>
/// A clock that gains a millisecond each time it is read, so that a time limit falls on the same step on any machine.
/// </summary>
internal sealed class TickingClock : TimeProvider
{
    private const int MostTicks = 1000;

    private long ticks;

    public override long TimestampFrequency => 1000;

    /// <summary>The results under ever longer time limits, up to the first that claims a proof.</summary>
    public static List<PlanResult> SolveUnderRisingLimits(Problem problem)
    {
        var results = new List<PlanResult>();
        for (var limit = 0; limit < MostTicks; limit++)
        {
            var effort = new SolveEffort(new TickingClock(), TestContext.Current.CancellationToken);
            results.Add(BreakPlanner.Solve(problem, TimeSpan.FromMilliseconds(limit), effort));
            if (results[^1].Status is PlanStatus.Optimal or PlanStatus.Infeasible)
            {
                break;
            }
        }

        return results;
    }

    public override long GetTimestamp() => ticks++;
}
