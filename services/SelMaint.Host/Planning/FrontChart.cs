using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Host.Charts;

namespace SelMaint.Host.Planning;

/// <summary>A front's plans as a staircase of reliability against cost.</summary>
internal static class FrontChart
{
    // More markers than this would run into each other.
    private const int MaxMarkers = 40;

    public static Chart Of(Problem problem, FrontResult front)
    {
        var tiny = front.Points[^1].Reliability < 1e-3;
        var axis = tiny
            ? new Axis("Mission reliability, as a power of ten")
            : new Axis("Mission reliability") { IsShare = true };
        (double, double)[] plans = [.. front.Points.Select(point => (point.Cost!.Value, Height(point))).Distinct()];
        var steps = new Series("Best plan", SeriesStyle.Steps, plans);
        Series[] series = plans.Length > MaxMarkers ? [steps] : [steps, steps with { Style = SeriesStyle.Markers }];
        var proof = front.Points.All(point => point.Status == PlanStatus.Optimal)
            ? "proved optimal"
            : "not all proved optimal";
        return new Chart(
            "Best reliability against budget",
            [new Panel($"{FrontText.Summary(front)}, {proof}", new Axis(problem.CostHeading("Cost")), axis, series)]
        );

        double Height(PlanResult point) => tiny ? point.LogReliability!.Value / Math.Log(10) : point.Reliability!.Value;
    }
}
