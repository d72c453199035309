using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>The bathtub of Jiang (2013), with a finite support: h(t) = β / (t + η) + 1 / (γ − t).</summary>
/// <param name="Beta">β, more than 0: the weight of early failures.</param>
/// <param name="Gamma">γ, more than 0: the age that no component outlives.</param>
/// <param name="Eta">η, more than 0: the age over which early failures fade.</param>
public sealed record JiangLifetime(double Beta, double Gamma, double Eta) : Lifetime
{
    public double Beta { get; } = Guard.Positive(Beta);

    public double Gamma { get; } = Guard.Positive(Gamma);

    public double Eta { get; } = Guard.Positive(Eta);

    public override double SupportEnd => Gamma;

    private protected override double HazardFromNew(double age) => HazardFromAge(0, age);

    private protected override double HazardFromAge(double age, double usage) =>
        (Beta * LogSpace.LogGrowth(age + Eta, usage)) + LogSpace.LogOnePlus(usage / Math.Max(0, Gamma - age - usage));

    private protected override double LogRate(double age) => Math.Log((Beta / (age + Eta)) + (1 / (Gamma - age)));
}
