using MathNet.Numerics;

namespace SelMaint.Reliability.Numerics;

/// <summary>
/// The standard normal distribution in log space: by erfc near the centre, by Laplace's continued fraction in the
/// tails.
/// </summary>
internal static class NormalTail
{
    // The fraction converges the faster the further out it is used, so its depth is chosen for where the tail starts.
    private const double TailStart = 5;
    private const int FractionDepth = 30;

    public static double LogDensity(double z) => (-0.5 * z * z) - Constants.LogSqrt2Pi;

    /// <summary>ln P(Z &gt; z).</summary>
    public static double LogSurvival(double z) =>
        z switch
        {
            > TailStart => LogDensity(z) - Math.Log(TailHazard(z)),
            < -TailStart => LogSpace.LogOnePlus(-Math.Exp(LogSurvival(-z))),
            < 0 => LogSpace.LogOnePlus(-0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2)),
            _ => Math.Log(0.5 * SpecialFunctions.Erfc(z / Constants.Sqrt2)),
        };

    public static double LogHazardRate(double z) =>
        z > TailStart ? Math.Log(TailHazard(z)) : LogDensity(z) - LogSurvival(z);

    private static double TailHazard(double z)
    {
        var fraction = z;
        for (var k = FractionDepth; k > 0; k--)
        {
            fraction = z + (k / fraction);
        }

        return fraction;
    }
}
