using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>
/// The area under a component's survival curve, to about 1e-12 relative. It is integrated over log usage, outwards from
/// the usage that gathers a hazard of 1, which makes it indifferent to the unit and copes with heavy tails and infinite
/// early rates.
/// </summary>
internal static class SurvivalIntegral
{
    // For each panel. The quadrature's true error is as a rule far below what it is asked for.
    private const double Tolerance = 1e-11;

    // The share of the area below which the tail no longer changes a double.
    private const double Negligible = 1e-15;

    // In log usage. Before the last there is less than e⁻³⁶ of the area.
    private static readonly double[] EarlyPanelEnds = [0, -2, -8, -20, -36];

    public static double Of(Lifetime lifetime, double age, double hazardFactor, double limit)
    {
        var pivot = Math.Min(limit, lifetime.UsageToGather(age, 1 / hazardFactor));
        if (pivot == 0 || double.IsPositiveInfinity(pivot))
        {
            return pivot;
        }

        double Integrand(double logShare) =>
            Math.Exp(logShare - (hazardFactor * lifetime.HazardOver(age, pivot * Math.Exp(logShare))));

        var area = 0.0;
        for (var panel = 1; panel < EarlyPanelEnds.Length; panel++)
        {
            area += Quadrature.Integrate(Integrand, EarlyPanelEnds[panel], EarlyPanelEnds[panel - 1], Tolerance);
        }

        var end = Math.Min(LogSpace.LogRatio(limit, pivot), Math.Log(double.MaxValue));
        var from = 0.0;
        var width = 1.0;
        while (from < end && Integrand(from) > Negligible * area)
        {
            var to = Math.Min(from + width, end);
            area += Quadrature.Integrate(Integrand, from, to, Tolerance * Math.Max(area, Integrand(to)));
            from += width;
            width *= 1.5;
        }

        return Math.Min(limit, pivot * area);
    }
}
