namespace SelMaint.Reliability.Numerics;

/// <summary>
/// Logarithms and exponentials that keep their precision near 0, which .NET's own ExpM1 and LogP1 do not.
/// </summary>
internal static class LogSpace
{
    /// <summary>Below this logarithm, x, eˣ − 1 and ln(1 + x) are the same double.</summary>
    public const double Negligible = -38;

    // Below this a double loses digits.
    private const double SmallestNormal = 2.3e-308;

    /// <summary>ln(1 + x). The ratio cancels the rounding of the sum.</summary>
    public static double LogOnePlus(double x)
    {
        var sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>eˣ − 1.</summary>
    public static double ExpMinusOne(double x) =>
        Math.Abs(x) > 0.5 ? Math.Exp(x) - 1 : 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);

    /// <summary>ln(1 − e⁻ˣ) for x ≥ 0: the log probability of failing under a hazard of x.</summary>
    public static double LogOneMinusExp(double x) => x > 0.5 ? LogOnePlus(-Math.Exp(-x)) : Math.Log(-ExpMinusOne(-x));

    /// <summary>ln(1 − e⁻ˣ) from ln x, for an x that may underflow.</summary>
    public static double LogOneMinusExpOfLog(double logX) => logX < Negligible ? logX : LogOneMinusExp(Math.Exp(logX));

    /// <summary>ln(eˣ − 1) from ln x, for an x that may underflow or an eˣ that may overflow.</summary>
    public static double LogExpMinusOneOfLog(double logX)
    {
        if (logX < Negligible)
        {
            return logX;
        }

        var x = Math.Exp(logX);
        return x > -Negligible ? x : Math.Log(ExpMinusOne(x));
    }

    /// <summary>ln(1 + eˣ).</summary>
    public static double LogOnePlusExp(double x) => x > -Negligible ? x : LogOnePlus(Math.Exp(x));

    /// <summary>ln(a / b), also where the quotient is out of range.</summary>
    public static double LogRatio(double a, double b)
    {
        var ratio = a / b;
        return ratio is > SmallestNormal and < double.MaxValue ? Math.Log(ratio) : Math.Log(a) - Math.Log(b);
    }

    /// <summary>ln((start + rise) / start).</summary>
    public static double LogGrowth(double start, double rise) =>
        rise < start ? LogOnePlus(rise / start) : LogRatio(start + rise, start);

    /// <summary>ln(x^power) from ln x, with 0⁰ = 1.</summary>
    public static double LogPower(double logX, double power) => power == 0 ? 0 : power * logX;
}
