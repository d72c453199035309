using MathNet.Numerics;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Lifetimes;

/// <summary>H(t) = (t / scale)^shape.</summary>
/// <param name="Shape">More than 0. Above 1 the component wears out; below 1 it fails early or lasts.</param>
/// <param name="Scale">More than 0: the age by which 63.2 % have failed.</param>
public sealed record WeibullLifetime(double Shape, double Scale) : Lifetime
{
    public double Shape { get; } = Guard.Positive(Shape);

    public double Scale { get; } = Guard.Positive(Scale);

    private protected override double HazardFromNew(double age) => Math.Exp(LogHazardFromNew(age));

    private protected override double HazardFromAge(double age, double usage)
    {
        var shareOfEnd = -LogSpace.ExpMinusOne(-Shape * LogSpace.LogGrowth(age, usage));
        var logAtEnd = LogHazardFromNew(age + usage);
        return logAtEnd < 700 && shareOfEnd > 0
            ? Math.Exp(logAtEnd) * shareOfEnd
            : Math.Exp(shareOfEnd > 0 ? logAtEnd + Math.Log(shareOfEnd) : LogRate(age) + Math.Log(usage));
    }

    private protected override double LogRate(double age) =>
        LogSpace.LogRatio(Shape, Scale) + LogSpace.LogPower(LogSpace.LogRatio(age, Scale), Shape - 1);

    private protected override double InverseHazard(double age, double hazard)
    {
        var logShare = Math.Log(hazard) - LogHazardFromNew(age);
        return logShare < 0
            ? age * LogSpace.ExpMinusOne(LogSpace.LogOnePlusExp(logShare) / Shape)
            : Math.Max(0, (Scale * Math.Pow(hazard + HazardFromNew(age), 1 / Shape)) - age);
    }

    // An upper incomplete gamma function of order 1 / shape, at the hazard gathered so far.
    private protected override double? ClosedResidualLife(double age, double hazardFactor)
    {
        var order = 1 / Shape;
        if (order is < 1e-3 or > 1e3)
        {
            return null;
        }

        var logGathered = Math.Log(hazardFactor) + LogHazardFromNew(age);
        var gathered = Math.Exp(logGathered);
        var (logSurvival, logScaledHazard) = new GammaTail(order).At(gathered, logGathered);
        return gathered > order + 1
            ? age * order * Math.Exp(-logScaledHazard)
            : Scale
                * Math.Exp(
                    gathered + logSurvival + SpecialFunctions.GammaLn(order + 1) - (order * Math.Log(hazardFactor))
                );
    }

    private double LogHazardFromNew(double age) => Shape * LogSpace.LogRatio(age, Scale);
}
