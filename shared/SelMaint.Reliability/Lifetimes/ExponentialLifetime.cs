using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>H(t) = t / mean: failures come at random, whatever the age.</summary>
/// <param name="Mean">More than 0.</param>
public sealed record ExponentialLifetime(double Mean) : Lifetime
{
    public double Mean { get; } = Guard.Positive(Mean);

    private protected override double HazardFromNew(double age) => age / Mean;

    private protected override double HazardFromAge(double age, double usage) => usage / Mean;

    private protected override double LogRate(double age) => -Math.Log(Mean);

    private protected override double InverseHazard(double age, double hazard) => hazard * Mean;

    private protected override double? ClosedResidualLife(double age, double hazardFactor) => Mean / hazardFactor;
}
