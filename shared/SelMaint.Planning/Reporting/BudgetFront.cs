using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;

namespace SelMaint.Planning.Reporting;

/// <summary>
/// Solves one problem at many budgets. The stages' choices are listed once, and each point starts from the plan before
/// it. A front that is worth it is dealt out to two solvers, each on a thread. That goes by counted steps, so the
/// number of cores never changes a result.
/// </summary>
internal sealed class BudgetFront(BreakSolver solver)
{
    // A point may take this many times its even share of the time that is left.
    private const int MostSharesPerPoint = 3;

    // A second solver lists the choices again, which too few points do not repay and the largest problems have no
    // memory for.
    private const int FewestPointsToShare = 8;
    private const long FewestStepsToShare = 100_000;
    private const long MostStepsToShare = 20_000_000;

    private TimeSpan lastPointEnd;

    public static PlanResult[] Of(Problem problem, int points, TimeSpan end, SolveEffort effort)
    {
        try
        {
            var unlimited = problem with { Objective = Objective.MaxReliability, Budget = null, MinReliability = null };
            return new BudgetFront(new BreakSolver(unlimited, end, effort)).Trace(points);
        }
        catch (LimitReachedException limit)
        {
            return [limit.Result];
        }
    }

    // A plan that a lower budget bought is within this one too. Where it is the better, the gap proved here holds for
    // it all the more.
    private static PlanResult NoWorseThan(PlanResult before, PlanResult? point, double budget) =>
        point switch
        {
            null => before with { Status = PlanStatus.Feasible, Gap = 1, SolveMs = 0, Budget = budget },
            _ when before.LogReliability > point.LogReliability => before with
            {
                Status = point.Status,
                Gap = point.Gap,
                SolveMs = point.SolveMs,
                Budget = budget,
            },
            _ => point with { Budget = budget },
        };

    private static void UntilLimit(Action sweep)
    {
        try
        {
            sweep();
        }
        catch (LimitReachedException)
        {
            // The points so far stand.
        }
    }

    private PlanResult[] Trace(int points)
    {
        var (top, topPlan) = Point(Objective.MaxReliability, null, null, pointsLeft: 3 * MostSharesPerPoint);
        if (topPlan is null)
        {
            return [top.Status == PlanStatus.Infeasible ? solver.Solve() : top];
        }

        var (before, cheapest) = Point(Objective.MinCost, null, topPlan, pointsLeft: 3 * MostSharesPerPoint);
        var least = before.Cost!.Value;
        var most = top.Cost!.Value;
        if (least >= most * (1 - Precision.Rounding))
        {
            return [top with { Budget = most }];
        }

        double[] budgets =
        [
            .. Enumerable.Range(0, points - 1).Select(index => least + ((most - least) * index / (points - 1))),
            most,
        ];
        var results = new PlanResult[points];
        results[^1] = top;
        if (points >= FewestPointsToShare && solver.Effort.Spent is >= FewestStepsToShare and <= MostStepsToShare)
        {
            SweepOnTwoThreads(budgets, cheapest, results);
        }
        else
        {
            UntilLimit(() => Sweep(budgets, first: 0, stride: 1, cheapest, results));
        }

        for (var index = 0; index < points; index++)
        {
            results[index] = NoWorseThan(before, results[index], budgets[index]);
            before = results[index];
        }

        return results;
    }

    private void SweepOnTwoThreads(double[] budgets, CandidatePlan? start, PlanResult[] results)
    {
        var began = lastPointEnd;
        var odd = Task.Factory.StartNew(
            () =>
                UntilLimit(() =>
                    new BudgetFront(solver.CopyForThread()) { lastPointEnd = began }.Sweep(
                        budgets,
                        first: 1,
                        stride: 2,
                        start,
                        results
                    )
                ),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            UntilLimit(() => Sweep(budgets, first: 0, stride: 2, start, results));
        }
        finally
        {
            odd.GetAwaiter().GetResult();
        }
    }

    // Leaves out the last point, and those that there is no time for.
    private void Sweep(double[] budgets, int first, int stride, CandidatePlan? plan, PlanResult[] results)
    {
        for (var index = first; index < budgets.Length - 1 && solver.Effort.Elapsed < solver.End; index += stride)
        {
            (results[index], plan) = Point(
                Objective.MaxReliability,
                budgets[index],
                plan,
                1 + ((budgets.Length - 2 - index) / stride)
            );
        }
    }

    private (PlanResult Result, CandidatePlan? Plan) Point(
        Objective objective,
        double? budget,
        CandidatePlan? start,
        int pointsLeft
    )
    {
        var effort = solver.Effort;
        effort.RanOut = false;
        var share = (solver.End - effort.Elapsed) * Math.Min(0.999, (double)MostSharesPerPoint / pointsLeft);
        var (result, plan) = solver.Plan(objective, budget, start, until: effort.Elapsed + share);
        var began = lastPointEnd;
        lastPointEnd = effort.Elapsed;
        return (result with { SolveMs = (lastPointEnd - began).TotalMilliseconds }, plan);
    }
}
