using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>
/// A component that survives every mission with the same probability, and gathers no hazard by usage.
/// </summary>
/// <param name="Reliability">That probability, from 0 to 1.</param>
public sealed record PerMissionLifetime(double Reliability) : Lifetime
{
    public double Reliability { get; } = Guard.ZeroToOne(Reliability);

    public override double MissionHazard(double age, double duration) => Math.Abs(Math.Log(Reliability));

    private protected override double HazardFromNew(double age) => 0;

    private protected override double LogRate(double age) => double.NegativeInfinity;

    private protected override double InverseHazard(double age, double hazard) => double.PositiveInfinity;
}
