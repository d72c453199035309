using SelMaint.Contracts.Results;
using SelMaint.Host.Charts;

namespace SelMaint.Host.Planning;

/// <summary>Each front's plans as a staircase of reliability against cost.</summary>
internal static class FrontChart
{
    // More markers than this would run into each other.
    private const int MaxMarkers = 40;

    /// <param name="fronts">Each has plans.</param>
    public static Chart Of(IReadOnlyList<NamedFront> fronts, bool areNamed)
    {
        var tiny = fronts.Any(each => each.Front.Points[^1].Reliability < 1e-3);
        var axis = tiny
            ? new Axis("Mission reliability, as a power of ten")
            : new Axis("Mission reliability") { IsShare = true };
        var proof = fronts.SelectMany(each => each.Front.Points).All(point => point.Status == PlanStatus.Optimal)
            ? "proved optimal"
            : "not all proved optimal";
        var summary = areNamed ? CommandLine.Format.Count(fronts.Count, "problem") : FrontText.Summary(fronts[0].Front);
        var priced = fronts.FirstOrDefault(each => each.Problem.Currency is not null) ?? fronts[0];
        return new Chart(
            "Best reliability against budget",
            [
                new Panel(
                    $"{summary}, {proof}",
                    new Axis(priced.Problem.CostHeading("Cost")),
                    axis,
                    [.. fronts.SelectMany(Drawn)]
                ),
            ]
        );

        Series[] Drawn(NamedFront each)
        {
            (double, double)[] plans =
            [
                .. each.Front.Points.Select(point => (point.Cost!.Value, Height(point))).Distinct(),
            ];
            var steps = new Series(areNamed ? each.Name : "Best plan", SeriesStyle.Steps, plans);
            return plans.Length > MaxMarkers ? [steps] : [steps, steps with { Style = SeriesStyle.Markers }];
        }

        double Height(PlanResult point) => tiny ? point.LogReliability!.Value / Math.Log(10) : point.Reliability!.Value;
    }
}
