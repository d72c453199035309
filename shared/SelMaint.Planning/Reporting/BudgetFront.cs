using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Search;

namespace SelMaint.Planning.Reporting;

/// <summary>Solves one problem at many budgets. The stages' choices are listed once, and each point starts from the plan before it.</summary>
internal sealed class BudgetFront(BreakSolver solver, int points)
{
    // A point may take this many times its even share of the time that is left.
    private const int Patience = 3;

    private TimeSpan lap;

    public static List<PlanResult> Of(Problem problem, int points, TimeSpan end, WorkMeter meter)
    {
        var results = new List<PlanResult>();
        var unlimited = problem with { Objective = Objective.MaxReliability, Budget = null, MinReliability = null };
        var last = BreakSolver.Guarded(() => new BudgetFront(new BreakSolver(unlimited, end, meter), points).Sweep(results));
        return [.. results, last];
    }

    // Adds the points before the last, and returns that.
    private PlanResult Sweep(List<PlanResult> results)
    {
        var (top, topPlan) = Point(Objective.MaxReliability, null, null, pointsLeft: 3 * Patience);
        if (topPlan is null)
        {
            return top.Status == PlanStatus.Infeasible ? solver.Solve() : top;
        }

        var (point, plan) = Point(Objective.MinCost, null, topPlan, pointsLeft: 3 * Patience);
        var (least, most) = (point.Cost!.Value, top.Cost!.Value);
        for (var index = 0; index < points - 1 && least < most * (1 - Precision.Rounding); index++)
        {
            var budget = least + ((most - least) * index / (points - 1));
            (point, plan) = solver.Meter.Elapsed < solver.End
                ? Point(Objective.MaxReliability, budget, plan, points - 1 - index)
                : (point with { Status = PlanStatus.Feasible, Gap = 1, SolveMs = 0 }, plan);
            results.Add(point with { Budget = budget });
        }

        return top with { Budget = most };
    }

    private (PlanResult Result, Candidate? Plan) Point(Objective objective, double? budget, Candidate? start, int pointsLeft)
    {
        var meter = solver.Meter;
        meter.RanOut = false;
        var (result, plan) =
            solver.Plan(objective, budget, start, meter.Elapsed + ((solver.End - meter.Elapsed) * Math.Min(0.999, (double)Patience / pointsLeft)));
        (var began, lap) = (lap, meter.Elapsed);
        return (result with { SolveMs = (lap - began).TotalMilliseconds }, plan);
    }
}
