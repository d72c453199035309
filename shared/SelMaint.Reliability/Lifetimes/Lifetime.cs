using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>
/// How long a component lasts, described by its cumulative hazard H: one of age a lasts a further u with probability
/// exp(−(H(a + u) − H(a))). Ages and usages share one unit and are never negative.
/// </summary>
public abstract record Lifetime
{
    // A difference of cumulative hazards below this share of them has lost too many digits.
    private const double CancellationShare = 0.01;

    private static readonly MathNet.Numerics.Integration.GaussLegendreRule Gauss = new(0, 1, 6);

    private protected Lifetime() { }

    /// <summary>The age that no component outlives; infinity for most lifetimes.</summary>
    public virtual double SupportEnd => double.PositiveInfinity;

    /// <summary>H(age), which is minus the log of the probability that a new component reaches this age.</summary>
    public double CumulativeHazard(double age) => HazardOver(0, age);

    /// <summary>
    /// H(age + usage) − H(age), precise also for a short usage of an old component. Infinite from the support's end on.
    /// </summary>
    public double HazardOver(double age, double usage)
    {
        Guard.NotNegative(age);
        if (Guard.NotNegative(usage) == 0 || this is PerMissionLifetime)
        {
            return 0;
        }

        if (age + usage >= SupportEnd)
        {
            return double.PositiveInfinity;
        }

        return age == 0 ? HazardFromNew(usage) : HazardFromAge(age, usage);
    }

    /// <summary>The hazard of one mission that starts at this age.</summary>
    public virtual double MissionHazard(double age, double duration) => HazardOver(age, duration);

    /// <summary>ln h(age), where h is the derivative of H.</summary>
    public double LogHazardRate(double age) =>
        Guard.NotNegative(age) >= SupportEnd ? double.PositiveInfinity : LogRate(age);

    /// <summary>The usage over which a component of this age gathers this hazard; infinity if it never does.</summary>
    public double UsageToGather(double age, double hazard)
    {
        if (Guard.NotNegative(age) >= SupportEnd | Guard.NotNegative(hazard) == 0)
        {
            return 0;
        }

        return double.IsPositiveInfinity(hazard) ? SupportEnd - age : InverseHazard(age, hazard);
    }

    /// <summary>
    /// The expected further usage until failure, with the hazard multiplied by <paramref name="hazardFactor"/>.
    /// </summary>
    public double MeanResidualLife(double age, double hazardFactor) =>
        MeanUsageWithin(age, hazardFactor, double.PositiveInfinity);

    /// <summary>
    /// The expected further usage until failure or until <paramref name="limit"/> is used, whichever comes first.
    /// </summary>
    public double MeanUsageWithin(double age, double hazardFactor, double limit)
    {
        if (
            Guard.NotNegative(age) >= SupportEnd
            | Guard.NotNegative(limit) == 0
            | double.IsPositiveInfinity(Guard.NotNegative(hazardFactor))
        )
        {
            return 0;
        }

        if (hazardFactor == 0 || this is PerMissionLifetime)
        {
            return Math.Min(limit, SupportEnd - age);
        }

        return (double.IsPositiveInfinity(limit) ? ClosedResidualLife(age, hazardFactor) : null)
            ?? SurvivalIntegral.Of(this, age, hazardFactor, Math.Min(limit, SupportEnd - age));
    }

    // The members below are called only with arguments inside the support.
    private protected abstract double HazardFromNew(double age);

    private protected abstract double LogRate(double age);

    private protected virtual double InverseHazard(double age, double hazard) => HazardInverse.Of(this, age, hazard);

    private protected virtual double? ClosedResidualLife(double age, double hazardFactor) => null;

    private protected virtual double HazardFromAge(double age, double usage)
    {
        var atEnd = HazardFromNew(age + usage);
        var difference = atEnd - HazardFromNew(age);
        if (difference >= CancellationShare * atEnd)
        {
            return difference;
        }

        // H hardly changes here, so age times rate is nearly constant in log age and a few nodes integrate it.
        var logAge = Math.Log(age);
        var width = LogSpace.LogGrowth(age, usage);
        var sum = 0.0;
        var logWidth = width > 0 ? Math.Log(width) : Math.Log(usage) - logAge;
        for (var node = 0; node < Gauss.Order; node++)
        {
            var step = width * Gauss.GetAbscissa(node);
            sum +=
                Gauss.GetWeight(node)
                * Math.Exp(LogRate(Math.Min(age * Math.Exp(step), age + usage)) + logAge + step + logWidth);
        }

        return sum;
    }
}
