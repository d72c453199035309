using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>The natural logarithm of the life is normally distributed.</summary>
/// <param name="Mu">The mean of that logarithm.</param>
/// <param name="Sigma">Its standard deviation, more than 0.</param>
public sealed record LognormalLifetime(double Mu, double Sigma) : Lifetime
{
    public double Mu { get; } = Guard.Finite(Mu);

    public double Sigma { get; } = Guard.Positive(Sigma);

    private protected override double HazardFromNew(double age) => Math.Abs(NormalTail.LogSurvival(Score(age)));

    private protected override double LogRate(double age) =>
        age == 0 ? double.NegativeInfinity : NormalTail.LogHazardRate(Score(age)) - Math.Log(Sigma) - Math.Log(age);

    private protected override double? ClosedResidualLife(double age, double hazardFactor)
    {
        var z = Score(age);
        if (hazardFactor != 1 || z > 5)
        {
            return null;
        }

        var residual =
            Math.Exp(Mu + (Sigma * Sigma / 2) + NormalTail.LogSurvival(z - Sigma) - NormalTail.LogSurvival(z)) - age;
        return residual > 0.01 * age ? residual : null;
    }

    private double Score(double age) => (Math.Log(age) - Mu) / Sigma;
}
