using System.Diagnostics.Metrics;
using System.Runtime;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning;
using SelMaint.Platform.Hosting;
using SelMaint.Platform.Observability;

namespace SelMaint.Planner.Solving;

/// <summary>
/// Runs the planner on threads of its own, so that it never takes the pool's from requests and consumers, and measures
/// it.
/// </summary>
internal sealed class Solver
{
    public static readonly int LongSolvesAtOnce = Math.Max(2, Environment.ProcessorCount / 2);

    // A fresh process spends its first turns on compiling the planner, which says nothing of the problem.
    private const int TriesOfAShortTurn = 4;
    private const double MostCompiling = 0.2;

    private readonly Histogram<double> duration;
    private readonly Histogram<double> gap;

    public Solver(IMeterFactory meters)
    {
        var meter = meters.Create(Telemetry.Name);
        duration = meter.CreateHistogram(
            "selmaint.solve.duration",
            "s",
            "Time to solve a problem, by status",
            null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.025, 0.1, 0.5, 2, 10, 60] }
        );
        gap = meter.CreateHistogram(
            "selmaint.plan.gap",
            null,
            "Proved relative distance of each issued plan from the best possible",
            null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0, 1e-6, 1e-4, 1e-3, 0.01, 0.1] }
        );
    }

    /// <summary>Whether more time would change nothing, as it does not for a plan that looks ahead.</summary>
    public static bool IsSettled(PlanResult result) =>
        result.Outlook is not null || result.Status is not (PlanStatus.Feasible or PlanStatus.Unknown);

    public Task<PlanResult> SolveAsync(Problem problem, TimeSpan timeLimit, CancellationToken cancellation) =>
        SolveAsync(problem, timeLimit, isLastTurn: true, cancellation);

    /// <param name="isLastTurn">False if a problem that is not settled will get another.</param>
    public async Task<PlanResult> SolveAsync(
        Problem problem,
        TimeSpan timeLimit,
        bool isLastTurn,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Source.StartActivity("solve");
        var result = await OwnThread.RunAsync(
            () => Solve(problem, timeLimit, isLastTurn ? 1 : TriesOfAShortTurn, cancellation),
            cancellation
        );
        var isDeferred = !isLastTurn && !IsSettled(result);
        var status = isDeferred ? "deferred" : result.Status.ToString().ToLowerInvariant();
        activity
            ?.SetTag("selmaint.components", problem.Components.Count)
            .SetTag("selmaint.status", status)
            .SetTag("selmaint.gap", result.Gap)
            .SetTag("selmaint.risk_gap", result.RiskGap);
        duration.Record(result.SolveMs / 1000, Telemetry.Tag("status", status));
        return result;
    }

    public void RecordIssued(PlanResult result)
    {
        if (result is { Gap: { } distance, Outlook: null })
        {
            gap.Record(distance);
        }
    }

    private static PlanResult Solve(Problem problem, TimeSpan timeLimit, int tries, CancellationToken cancellation)
    {
        var before = JitInfo.GetCompilationTime(currentThread: true);
        var result = BreakPlanner.Solve(problem, new SolveOptions { TimeLimit = timeLimit }, cancellation);
        var wasCompiling = JitInfo.GetCompilationTime(currentThread: true) - before > MostCompiling * timeLimit;
        return tries > 1 && wasCompiling && !IsSettled(result)
            ? Solve(problem, timeLimit, tries - 1, cancellation)
            : result;
    }
}
