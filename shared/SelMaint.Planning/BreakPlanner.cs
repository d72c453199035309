using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Horizons;
using SelMaint.Planning.Model;
using SelMaint.Planning.Reporting;

namespace SelMaint.Planning;

/// <summary>
/// Plans the maintenance of one system in one break. Any number of calls may run at once. A problem must be one that
/// <see cref="Problem.Parse"/> would accept. A result that is optimal or infeasible, or <see cref="LookAhead">looks
/// ahead</see>, is the same whatever the time limit.
/// </summary>
public static class BreakPlanner
{
    public const int MaxFrontPoints = 1000;

    private const int UsualFrontPoints = 20;

    /// <summary>The best plan, checked and explained; or why there is none.</summary>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static PlanResult Solve(
        Problem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        cancellation.ThrowIfCancellationRequested();
        options ??= new();
        return Solve(problem, options.TimeLimit, new SolveEffort(cancellation) { Ceiling = options.MostSteps });
    }

    /// <summary>
    /// The most reliable plan for each of some evenly spaced budgets, from the cheapest plan that can work to the most
    /// reliable that fits the break. The problem's own objective, budget and least reliability are left out.
    /// </summary>
    /// <param name="points">From 2 to <see cref="MaxFrontPoints"/>.</param>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static FrontResult Front(
        Problem problem,
        int points,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(points, MaxFrontPoints);
        return Trace(problem, points, FrontSpacing.Even, options, cancellation);
    }

    /// <summary>
    /// A front of 20 budgets that does not skip the knee. They are even, but those that show least are moved to where
    /// the reliability rises most steeply.
    /// </summary>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static FrontResult AdaptiveFront(
        Problem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Trace(problem, UsualFrontPoints, FrontSpacing.WhereSteep, options, cancellation);

    /// <summary>
    /// Every plan that no other beats in both cost and reliability. If there are more than
    /// <see cref="MaxFrontPoints"/>, or not all are proved in time, those found are given, from all along the front,
    /// and <see cref="FrontResult.Complete"/> is false.
    /// </summary>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static FrontResult EfficientPlans(
        Problem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Trace(problem, UsualFrontPoints, FrontSpacing.EveryPlan, options, cancellation);

    internal static PlanResult Solve(Problem problem, TimeSpan timeLimit, SolveEffort effort)
    {
        PlanResult result;
        try
        {
            result = LookAhead.AppliesTo(problem)
                ? new HorizonSolver(
                    LearnedDesigns.Shared.For(problem, effort.Cancellation),
                    problem,
                    timeLimit,
                    effort.Cancellation
                ).Solve()
                : new BreakSolver(problem, timeLimit, effort).Solve();
        }
        catch (LimitReachedException limit)
        {
            result = limit.Result;
        }

        return result with
        {
            SolveMs = effort.Elapsed.TotalMilliseconds,
        };
    }

    private static FrontResult Trace(
        Problem problem,
        int points,
        FrontSpacing spacing,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        cancellation.ThrowIfCancellationRequested();
        return BudgetFront.Of(problem, points, spacing, (options ?? new()).TimeLimit, new SolveEffort(cancellation));
    }
}
