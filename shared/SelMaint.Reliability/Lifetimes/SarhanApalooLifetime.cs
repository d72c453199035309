using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>
/// The exponentiated modified Weibull extension of Sarhan and Apaloo (2013): F(t) = (1 − exp(−y))^γ, where
/// y = λα · (exp((t / α)^β) − 1). Its hazard is a bathtub when βγ &lt; 1.
/// </summary>
/// <param name="Alpha">α, more than 0: a scale, in units of usage.</param>
/// <param name="Beta">β, more than 0: how sharply wear-out sets in.</param>
/// <param name="Gamma">γ, more than 0: the outer exponent.</param>
/// <param name="Lambda">λ, more than 0: a rate, per unit of usage.</param>
public sealed record SarhanApalooLifetime(double Alpha, double Beta, double Gamma, double Lambda) : Lifetime
{
    private readonly double logLambdaAlpha = Math.Log(Lambda) + Math.Log(Alpha);
    private readonly double logGamma = Math.Log(Gamma);

    public double Alpha { get; } = Guard.Positive(Alpha);

    public double Beta { get; } = Guard.Positive(Beta);

    public double Gamma { get; } = Guard.Positive(Gamma);

    public double Lambda { get; } = Guard.Positive(Lambda);

    private protected override double HazardFromNew(double age) =>
        Math.Abs(At(Beta * LogSpace.LogRatio(age, Alpha)).Hazard);

    private protected override double LogRate(double age)
    {
        var logAge = LogSpace.LogRatio(age, Alpha);
        if (age == 0)
        {
            return Math.Log(Beta * Gamma / Alpha)
                + (Gamma * logLambdaAlpha)
                + LogSpace.LogPower(logAge, (Beta * Gamma) - 1);
        }

        var (y, logBase, hazard) = At(Beta * logAge);
        var logRateOfY = Math.Log(Lambda) + Math.Log(Beta) + ((Beta - 1) * logAge) + Math.Exp(Beta * logAge);

        // Late in life H is y − ln γ, so the two have the same rate.
        return Math.Max(0, logGamma) - y < LogSpace.Negligible
            ? logRateOfY
            : logRateOfY + logGamma + ((Gamma - 1) * logBase) + (hazard - y);
    }

    private (double Y, double LogBase, double Hazard) At(double logPower)
    {
        var logY = logLambdaAlpha + LogSpace.LogExpMinusOneOfLog(logPower);
        var y = Math.Exp(logY);
        var logBase = logY < LogSpace.Negligible ? logY : LogSpace.LogOneMinusExp(y);
        var logSurvival =
            -y < LogSpace.Negligible
                ? LogSpace.LogOneMinusExpOfLog(logGamma - y)
                : LogSpace.LogOneMinusExp(-Gamma * logBase);
        return (y, logBase, -logSurvival);
    }
}
