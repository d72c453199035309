using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// A chance of failing as one number that rises with it: the probability up to 0.999, which is cheap to combine, and
/// from there on the hazard, which stays exact where the reliability is too small for a double. Certain failure is
/// infinity.
/// </summary>
internal static class EncodedRisk
{
    // Up to here 1 − R still holds R to 13 digits. The hazard is −ln(1 − 0.999), which is above 1, so the two ranges
    // cannot be confused.
    private const double LastProbability = 0.999;
    private const double FirstHazard = 6.907755278982137;

    public static double FromHazard(double hazard) => hazard < FirstHazard ? Precision.Failure(hazard) : hazard;

    public static double ToHazard(double risk) => risk <= 1 ? Precision.Hazard(risk) : risk;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Failure(double risk) =>
        risk <= 1 ? risk
        : risk > 40 ? 1
        : 1 - Math.Exp(-risk);

    /// <summary>
    /// The risk of a whole, from that of one part and those of the whole if that part works and if it fails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Mix(double part, double ifWorks, double ifFails)
    {
        var fails = Failure(part);
        var least = Failure(ifWorks);
        var failure = least + (fails * (Failure(ifFails) - least));
        return failure <= LastProbability ? failure : MixUnlikely(part, ifWorks, ifFails);
    }

    /// <summary>The risk of a mixture of cases, each with its log probability.</summary>
    public static double Mix(ReadOnlySpan<double> logShares, ReadOnlySpan<double> risks)
    {
        var failure = 0.0;
        var logSuccess = double.NegativeInfinity;
        for (var index = 0; index < risks.Length; index++)
        {
            failure += Math.Exp(logShares[index]) * Failure(risks[index]);
            logSuccess = Precision.LogSum(logSuccess, logShares[index] - ToHazard(risks[index]));
        }

        return -logSuccess < FirstHazard ? failure : -logSuccess;
    }

    private static double MixUnlikely(double part, double ifWorks, double ifFails) =>
        double.IsPositiveInfinity(part) || ifWorks == ifFails
            ? ifFails
            : Math.Max(
                FirstHazard,
                -Precision.LogSum(-ToHazard(part) - ToHazard(ifWorks), Math.Log(Failure(part)) - ToHazard(ifFails))
            );
}
