using SelMaint.Contracts.Problems;

namespace SelMaint.Fleet.Components;

/// <summary>The baseline hazard of a type. Either of its clocks ends a component, so their hazards add.</summary>
internal static class Hazard
{
    private const int Halvings = 64;

    // Keeps the factor finite and above 0 whatever a broken sensor reports.
    private const double LargestExponent = 700;

    public static double Over(ComponentType type, double age, double usage) =>
        type.Lifetime.HazardOver(age, usage) + (type.PropagatedLifetime?.HazardOver(age, usage) ?? 0);

    public static double UsageToGather(ComponentType type, double age, double hazard)
    {
        var enough = type.Lifetime.UsageToGather(age, hazard);
        if (
            type.PropagatedLifetime is not { } second
            || double.IsInfinity(enough = Math.Min(enough, second.UsageToGather(age, hazard)))
        )
        {
            return enough;
        }

        var tooLittle = 0.0;
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (tooLittle + enough) / 2;
            (tooLittle, enough) = Over(type, age, middle) < hazard ? (middle, enough) : (tooLittle, middle);
        }

        return enough;
    }

    /// <summary>What a sensor's value adds to the log of the hazard.</summary>
    public static double Term(Covariate covariate, double value) =>
        covariate.Coefficient * (value - covariate.Baseline) is var term && double.IsNaN(term)
            ? 0
            : Math.Clamp(term, -1e300, 1e300);

    /// <param name="latest">For each covariate its latest value, or NaN if it has none.</param>
    public static double ConditionFactor(IReadOnlyList<Covariate> covariates, ReadOnlySpan<double> latest)
    {
        var exponent = 0.0;
        for (var i = 0; i < latest.Length; i++)
        {
            exponent += Term(covariates[i], latest[i]);
        }

        return Factor(exponent);
    }

    public static double Factor(double exponent) => Math.Exp(Math.Clamp(exponent, -LargestExponent, LargestExponent));
}
