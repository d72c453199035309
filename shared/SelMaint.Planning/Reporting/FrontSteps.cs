using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Reporting;

/// <summary>
/// A front as a staircase: where a step may hide between its points, and which points say least. The points are in the
/// order of their budgets, and each has a plan.
/// </summary>
internal static class FrontSteps
{
    // Plans whose costs are closer than this share count as costing the same. It is clear of what a limit allows for
    // rounding, so a budget this far below a plan's cost shuts that plan out.
    private const double CostResolution = 1e-8;

    // Below this a front is drawn, and judged, by the logarithm.
    private const double TinyReliability = 1e-3;

    /// <summary>
    /// The budget to solve next, between the two points that leave the largest area unknown; null if nothing can hide
    /// between any two.
    /// </summary>
    /// <param name="leastRise">Smaller shares of the front's whole rise are not looked into.</param>
    /// <returns>With the budget, the place in the list at which it belongs.</returns>
    public static (int Place, double Budget)? NextBudget(List<FrontPoint> points, double leastRise)
    {
        var heights = Heights(points);
        var next = (Area: -1.0, Place: 0, Budget: 0.0);
        for (var place = 1; place < points.Count; place++)
        {
            var (lower, upper) = (points[place - 1], points[place]);
            var rise = heights[place] - heights[place - 1];
            var justShort = upper.Cost * (1 - CostResolution);
            var area = rise * (justShort - lower.Budget);
            if (
                upper.LogReliability > lower.LogReliability
                && justShort > lower.Budget
                && rise >= leastRise
                && area > next.Area
            )
            {
                // Halving finds plans that are well spread. Where it has just found none, one solve can close the gap.
                var foundNothing =
                    place > 1 && lower.IsExtra && lower.LogReliability == points[place - 2].LogReliability;
                next = (area, place, foundNothing ? justShort : (lower.Budget + justShort) / 2);
            }
        }

        return next.Place > 0 ? (next.Place, next.Budget) : null;
    }

    /// <summary>Drops the inner points that add the least area under the staircase, until so many are left.</summary>
    public static void Thin(List<FrontPoint> points, int count)
    {
        while (points.Count > count)
        {
            var heights = Heights(points);
            points.RemoveAt(Enumerable.Range(1, points.Count - 2).MinBy(place => (Area(place), IsEven(place))));

            // A plan that the next point has too is not lost.
            double Area(int place) =>
                heights[place + 1] == heights[place] && points[place].IsExtra
                    ? 0
                    : (heights[place] - heights[place - 1]) * (points[place + 1].Cost - points[place].Cost);
        }

        // What is best within a budget is best within its own cost, which is the rounder figure.
        for (var place = 0; place < points.Count; place++)
        {
            points[place] = IsEven(place) ? points[place] : points[place] with { Budget = points[place].Cost };
        }

        bool IsEven(int place) => !points[place].IsExtra;
    }

    /// <summary>
    /// The plans that no other beats in both cost and reliability, each with its own cost as its budget.
    /// </summary>
    public static List<PlanResult> Efficient(List<FrontPoint> points)
    {
        var efficient = new List<PlanResult>();
        foreach (
            var point in points
                .OrderBy(each => each.Cost)
                .ThenByDescending(each => (each.LogReliability, each.IsProved))
        )
        {
            if (efficient.Count == 0 || point.LogReliability > efficient[^1].LogReliability)
            {
                efficient.Add(point.Result! with { Budget = point.Cost });
            }
        }

        return efficient;
    }

    // From 0 at the first point to 1 at the last.
    private static double[] Heights(List<FrontPoint> points)
    {
        var isTiny = points[^1].Result!.Reliability < TinyReliability;
        double[] heights =
        [
            .. points.Select(point => isTiny ? point.LogReliability : point.Result!.Reliability!.Value),
        ];
        var whole = heights[^1] - heights[0];
        return Array.ConvertAll(heights, height => whole > 0 ? (height - heights[0]) / whole : 0);
    }
}
