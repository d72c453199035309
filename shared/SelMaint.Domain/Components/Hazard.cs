using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Components;

/// <summary>The baseline hazard of a type. Either of its clocks ends a component, so their hazards add.</summary>
internal static class Hazard
{
    // More than a double has bits of mantissa, so the bisection ends at full precision.
    private const int Halvings = 64;

    // Keeps the factor finite and above 0 whatever a sensor reports: a double overflows at exp(710).
    private const double LargestExponent = 700;

    // Terms of this size can still be added without overflow.
    private const double LargestTerm = 1e300;

    public static double Over(ComponentType type, double age, double usage) =>
        type.Lifetime.HazardOver(age, usage) + (type.PropagatedLifetime?.HazardOver(age, usage) ?? 0);

    public static double UsageToGather(ComponentType type, double age, double hazard)
    {
        var enough = type.Lifetime.UsageToGather(age, hazard);
        if (type.PropagatedLifetime is not { } second)
        {
            return enough;
        }

        enough = Math.Min(enough, second.UsageToGather(age, hazard));
        var tooLittle = 0.0;
        for (var step = 0; step < Halvings && !double.IsInfinity(enough); step++)
        {
            var middle = (tooLittle + enough) / 2;
            if (Over(type, age, middle) < hazard)
            {
                tooLittle = middle;
            }
            else
            {
                enough = middle;
            }
        }

        return enough;
    }

    /// <summary>
    /// What a sensor's value adds to the log of the hazard. NaN stands for no value, and adds nothing.
    /// </summary>
    public static double Term(Covariate covariate, double value)
    {
        var term = covariate.Coefficient * (value - covariate.Baseline);
        return double.IsNaN(term) ? 0 : Math.Clamp(term, -LargestTerm, LargestTerm);
    }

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
