using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;

namespace SelMaint.Planning.Reporting;

internal enum FrontSpacing
{
    Even,

    /// <summary>Even, but the budgets that show least are moved to where the front rises most steeply.</summary>
    WhereSteep,

    /// <summary>A budget for each efficient plan.</summary>
    EveryPlan,
}

/// <summary>Solves one problem at many budgets.</summary>
/// <remarks>
/// <para>
/// Method: the two ends give the range of budgets. A first pass solves each from the plan before it, in an even share
/// of a third of the time, so that every budget has a good plan before any has a long search. A second gives the rest
/// of the time to those that were cut short. A plan serves every budget that can pay for it, and a bound every smaller
/// budget.
/// </para>
/// <para>
/// The stages' choices are listed once. A first pass that is worth it is dealt out to two solvers, each on a thread.
/// That goes by counted steps, so the number of cores never changes a result.
/// </para>
/// <para>Limits: plans are told apart only as finely as a proof goes, and at most a thousand are listed.</para>
/// </remarks>
internal sealed class BudgetFront(BreakSolver solver)
{
    // Shares of the time that is left. The first solve also lists the choices for all the others. A search that
    // is cut short begins its proof again, so the first pass is kept brief.
    private const double ShareForTop = 0.2;
    private const double ShareForCheapest = 0.05;
    private const double ShareForFirstPass = 0.3;

    // A rise of a tenth is twice what twenty even budgets would have each. Ten more solves resolve a few of those.
    private const double SteepRise = 0.1;
    private const int SolvesWhereSteep = 10;

    // A second solver lists the choices again, which too few points do not repay and the largest problems have no
    // memory for.
    private const int FewestPointsToShare = 8;
    private const long FewestStepsToShare = 100_000;
    private const long MostStepsToShare = 20_000_000;

    private TimeSpan lastPointEnd;

    private TimeSpan TimeLeft => solver.End - solver.Effort.Elapsed;

    public static FrontResult Of(Problem problem, int points, FrontSpacing spacing, TimeSpan end, SolveEffort effort)
    {
        try
        {
            var unlimited = problem with { Objective = Objective.MaxReliability, Budget = null, MinReliability = null };
            return new BudgetFront(new BreakSolver(unlimited, end, effort)).Trace(points, spacing);
        }
        catch (LimitReachedException limit)
        {
            return WithoutPlan(limit.Result, spacing);
        }
    }

    private static FrontResult WithoutPlan(PlanResult result, FrontSpacing spacing) =>
        new([result]) { Complete = spacing == FrontSpacing.EveryPlan ? result.Status == PlanStatus.Infeasible : null };

    // Afterwards each point has a plan, and none is less reliable than the one before.
    private static void ShareWithNeighbours(List<FrontPoint> points)
    {
        for (var place = 1; place < points.Count; place++)
        {
            points[place] = points[place].OrPlanOf(points[place - 1]);
        }

        for (var place = points.Count - 2; place >= 0; place--)
        {
            points[place] = points[place].OrPlanOf(points[place + 1]).BoundedBy(points[place + 1]);
        }
    }

    private FrontResult Trace(int count, FrontSpacing spacing)
    {
        var (best, bestPlan) = Solve(Objective.MaxReliability, null, null, ShareForTop * TimeLeft);
        if (bestPlan is null && solver.Effort.RanOut)
        {
            (best, bestPlan) = Solve(Objective.MaxReliability, null, null, TimeLeft);
        }

        if (bestPlan is null)
        {
            return WithoutPlan(best.Status == PlanStatus.Infeasible ? solver.Solve() : best, spacing);
        }

        var top = new FrontPoint(double.PositiveInfinity).Solved(best, bestPlan, solver.Effort.RanOut);
        var (cheapest, cheapestPlan) = Cheapest(bestPlan);
        var least = cheapest.Cost!.Value;
        var most = top.Cost;
        var inner = least < most * (1 - Precision.Rounding) ? count - 1 : 0;
        List<FrontPoint> points =
        [
            .. Enumerable.Range(0, inner).Select(index => new FrontPoint(least + ((most - least) * index / inner))),
            top,
        ];
        points[0] = points[0].OrPlanOf(new(least) { Result = cheapest with { SolveMs = 0 }, Plan = cheapestPlan });

        var extraSolves = spacing == FrontSpacing.WhereSteep ? SolvesWhereSteep : 0;
        var timeEach = ShareForFirstPass * TimeLeft / (count + extraSolves);
        FirstPass(points, timeEach);
        ShareWithNeighbours(points);
        for (var solves = 0; solves < extraSolves && AddBudget(points, SteepRise, timeEach) is not null; solves++)
        {
            ShareWithNeighbours(points);
        }

        FrontSteps.Thin(points, count);
        SecondPass(points);
        return spacing == FrontSpacing.EveryPlan
            ? EveryPlan(points, isCheapestProved: cheapest.Status == PlanStatus.Optimal)
            : new([.. points.Select(point => point.Result! with { Budget = Shown(point) })]);

        double Shown(FrontPoint point) => double.IsFinite(point.Budget) ? point.Budget : Math.Max(most, point.Cost);
    }

    // The budgets start from its cost, so it is worth a second try if a small share of the time was too little.
    private (PlanResult Result, CandidatePlan? Plan) Cheapest(CandidatePlan start)
    {
        var first = Solve(Objective.MinCost, null, start, ShareForCheapest * TimeLeft);
        return solver.Effort.RanOut ? Solve(Objective.MinCost, null, first.Plan, ShareForTop * TimeLeft) : first;
    }

    private void FirstPass(List<FrontPoint> points, TimeSpan timeEach)
    {
        var start = points[0].Plan;
        if (points.Count < FewestPointsToShare || solver.Effort.Spent is < FewestStepsToShare or > MostStepsToShare)
        {
            Sweep(points, first: 0, stride: 1, start, timeEach);
            return;
        }

        var began = lastPointEnd;
        var odd = Task.Factory.StartNew(
            SweepOdd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            Sweep(points, first: 0, stride: 2, start, 2 * timeEach);
        }
        finally
        {
            odd.GetAwaiter().GetResult();
        }

        void SweepOdd()
        {
            try
            {
                var other = new BudgetFront(solver.CopyForThread()) { lastPointEnd = began };
                other.Sweep(points, first: 1, stride: 2, start, 2 * timeEach);
            }
            catch (LimitReachedException)
            {
                // Its points are left to the second pass.
            }
        }
    }

    // Leaves out the last point, and those that there is no time for.
    private void Sweep(List<FrontPoint> points, int first, int stride, CandidatePlan? plan, TimeSpan timeEach)
    {
        for (var place = first; place < points.Count - 1 && TimeLeft > TimeSpan.Zero; place += stride)
        {
            points[place] = Solve(points[place], plan, timeEach);
            plan = points[place].Plan ?? plan;
        }
    }

    private void SecondPass(List<FrontPoint> points)
    {
        var waiting = points.Count(point => point.IsCutShort);
        for (var place = 0; place < points.Count && TimeLeft > TimeSpan.Zero; place++)
        {
            if (points[place].IsCutShort)
            {
                var point = points[place].OrPlanOf(points[Math.Max(0, place - 1)]);
                points[place] = Solve(point, point.Plan, TimeLeft / waiting--);
            }
        }

        ShareWithNeighbours(points);
    }

    // Without proofs the list cannot be shown to be whole, so it is not lengthened.
    private FrontResult EveryPlan(List<FrontPoint> points, bool isCheapestProved)
    {
        var plans = FrontSteps.Efficient(points).Select(plan => plan.LogReliability).ToHashSet();
        var isProved = points.TrueForAll(point => point.IsProved);
        while (isProved && plans.Count <= BreakPlanner.MaxFrontPoints && AddBudget(points, 0, TimeLeft) is { } added)
        {
            ShareWithNeighbours(points);
            plans.Add(added.LogReliability);
            isProved = added.IsProved;
        }

        var isWhole = isProved && isCheapestProved && FrontSteps.NextBudget(points, leastRise: 0) is null;
        var efficient = FrontSteps.Efficient(points);
        if (efficient.Count > BreakPlanner.MaxFrontPoints)
        {
            efficient.RemoveAt(efficient.Count - 2);
            isWhole = false;
        }

        return new(efficient) { Complete = isWhole };
    }

    /// <returns>Null if there is no budget to add, or no time.</returns>
    private FrontPoint? AddBudget(List<FrontPoint> points, double leastRise, TimeSpan time)
    {
        if (TimeLeft <= TimeSpan.Zero || FrontSteps.NextBudget(points, leastRise) is not var (place, budget))
        {
            return null;
        }

        points.Insert(place, Solve(new FrontPoint(budget) { IsExtra = true }, points[place - 1].Plan, time));
        return points[place];
    }

    private FrontPoint Solve(FrontPoint point, CandidatePlan? start, TimeSpan time)
    {
        try
        {
            double? budget = double.IsFinite(point.Budget) ? point.Budget : null;
            var (result, plan) = Solve(Objective.MaxReliability, budget, start, time);
            return point.Solved(result, plan, solver.Effort.RanOut);
        }
        catch (LimitReachedException)
        {
            return point;
        }
    }

    private (PlanResult Result, CandidatePlan? Plan) Solve(
        Objective objective,
        double? budget,
        CandidatePlan? start,
        TimeSpan time
    )
    {
        var effort = solver.Effort;
        effort.RanOut = false;
        var (result, plan) = solver.Plan(objective, budget, start, until: effort.Elapsed + time);
        var began = lastPointEnd;
        lastPointEnd = effort.Elapsed;
        return (result with { SolveMs = (lastPointEnd - began).TotalMilliseconds }, plan);
    }
}
