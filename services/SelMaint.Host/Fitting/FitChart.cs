using SelMaint.Host.Charts;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Host.Fitting;

/// <summary>The fitted curves over the data's own, and the hazard rates.</summary>
internal static class FitChart
{
    private const int CurvePoints = 300;
    private const int BandPoints = 40;
    private const int MaxSteps = 1000;

    public static Chart Of(FitReport report, string source, CancellationToken cancellation)
    {
        var fits = report.Fits.DistinctBy(fit => fit.Family).ToList();
        var best = fits[0];
        var end = 1.05 * report.Data.OldestAge;
        var isOfHistories = best.Observed.IsOfResiduals;
        var rates = fits.ConvertAll(fit =>
            Curve(fit, best, end / CurvePoints / 2, end, age => Math.Exp(fit.Lifetime.LogHazardRate(age)))
        );

        // A rate may be infinite at either end of life, which would flatten all the rest.
        var top = rates
            .SelectMany(rate => rate.Points.Skip(CurvePoints / 100).Take(CurvePoints * 9 / 10))
            .Select(point => point.Y)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        var hazard = new Panel(
            isOfHistories ? "Baseline hazard rate" : "Hazard rate",
            new Axis(isOfHistories ? "Effective age" : "Age") { Min = 0, Max = end },
            new Axis("Failures per unit of usage") { Min = 0, Max = 1.3 * top },
            rates
        );
        return new Chart(
            $"Fits to {source}",
            [isOfHistories ? Residuals(best) : Reliability(fits, end, cancellation), hazard]
        );
    }

    private static Panel Reliability(List<FittedModel> fits, double end, CancellationToken cancellation)
    {
        var best = fits[0];
        var start = fits[0].Observed.Start;
        var curves = fits.Select(fit =>
            Curve(fit, best, start, end, age => Math.Exp(-fit.Lifetime.HazardOver(start, age - start)))
        );

        // The intervals are for a new component, so they do not belong around a curve that starts later.
        var band = Spaced(0, end, start > 0 ? -1 : BandPoints)
            .Skip(1)
            .Select(age => (Age: age, Estimate: best.ReliabilityAt(age, cancellation)))
            .Where(at => at.Estimate is { Lower: not null, Upper: not null })
            .ToList();
        Series[] area =
            band.Count == 0
                ? []
                :
                [
                    new(
                        Name(best, best),
                        SeriesStyle.Area,
                        [
                            (0, 1),
                            .. band.Select(at => (at.Age, at.Estimate.Upper!.Value)),
                            .. band.Select(at => (at.Age, at.Estimate.Lower!.Value)).Reverse(),
                        ]
                    ),
                ];
        var title =
            start > 0
                ? FormattableString.Invariant($"Reliability from age {start:G4}, when observation began")
                : "Reliability";
        return new Panel(
            area.Length > 0 ? $"{title}, with the best fit's 95 % band" : title,
            new Axis("Age") { Min = 0, Max = end },
            new Axis("Still working") { Max = 1, IsShare = true },
            [.. area, .. curves, Observed(best.Observed)]
        );
    }

    private static Panel Residuals(FittedModel best)
    {
        var end = best.Observed.Steps.Last().Age;
        return new Panel(
            "The best fit against the data",
            new Axis("Hazard that the model has each life gather") { Min = 0 },
            new Axis("Still working")
            {
                Min = 0,
                Max = 1,
                IsShare = true,
            },
            [Curve(best, best, 0, end, hazard => Math.Exp(-hazard)), Observed(best.Observed)]
        );
    }

    private static Series Observed(ObservedCurve curve)
    {
        var steps = curve.Steps.ToList();
        var shown = steps.Where((_, index) => (steps.Count - 1 - index) % (1 + (steps.Count / MaxSteps)) == 0);
        return curve.HasIntervals
            ? new Series("Turnbull", SeriesStyle.Markers, [.. shown]) { IsObserved = true }
            : new Series("Kaplan–Meier", SeriesStyle.Steps, [(curve.Start, 1), .. shown]) { IsObserved = true };
    }

    private static Series Curve(
        FittedModel fit,
        FittedModel best,
        double from,
        double to,
        Func<double, double> value
    ) =>
        new(
            Name(fit, best),
            fit == best ? SeriesStyle.Line : SeriesStyle.Dashed,
            [.. Spaced(from, to, CurvePoints).Select(x => (x, value(x)))]
        );

    private static string Name(FittedModel fit, FittedModel best) =>
        EnumOptions.Name(fit.Family) + (fit == best ? " (best)" : "");

    private static IEnumerable<double> Spaced(double from, double to, int steps) =>
        Enumerable.Range(0, steps + 1).Select(step => from + ((to - from) * step / steps));
}
