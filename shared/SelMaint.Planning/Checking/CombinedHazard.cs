using SelMaint.Planning.Model;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Checking;

/// <summary>The hazard of a whole, from those of its parts or of its cases.</summary>
internal static class CombinedHazard
{
    /// <summary>The hazard that fewer than <paramref name="needed"/> of some independent parts work.</summary>
    public static double Vote(int needed, int[] parts, double[] hazards)
    {
        var sum = 0.0;
        if (needed == parts.Length)
        {
            foreach (var part in parts)
            {
                sum += hazards[part];
            }

            return sum;
        }

        // chances[j] is the probability that exactly j of the parts so far work.
        Span<double> chances = needed <= 64 ? stackalloc double[needed] : new double[needed];
        chances[0] = 1;
        foreach (var part in parts)
        {
            var fails = Precision.Failure(hazards[part]);
            var works = fails < 0.5 ? 1 - fails : Math.Exp(-hazards[part]);
            for (var j = needed - 1; j >= 0; j--)
            {
                chances[j] = (chances[j] * fails) + (j > 0 ? chances[j - 1] * works : 0);
            }
        }

        foreach (var chance in chances)
        {
            sum += chance;
        }

        return sum < 0.9 ? Precision.Hazard(sum) : UnlikelyVote(parts, hazards, chances);
    }

    /// <summary>The hazard of a mixture of cases, each with its log probability.</summary>
    public static double Mixture(ReadOnlySpan<double> logShares, int[] cases, double[] hazards)
    {
        var failure = 0.0;
        var logSuccess = double.NegativeInfinity;
        for (var index = 0; index < cases.Length; index++)
        {
            failure += Math.Exp(logShares[index]) * Precision.Failure(hazards[cases[index]]);
            logSuccess = Precision.LogSum(logSuccess, logShares[index] - hazards[cases[index]]);
        }

        return failure < 0.5 && double.IsFinite(logSuccess) ? Precision.Hazard(failure) : -logSuccess;
    }

    // The same count in logarithms, for a chance of success that may be far too small for a double.
    private static double UnlikelyVote(int[] parts, double[] hazards, Span<double> logChances)
    {
        var logEnough = double.NegativeInfinity;
        logChances.Fill(logEnough);
        logChances[0] = 0;
        foreach (var part in parts)
        {
            var logFails = LogSpace.LogOneMinusExp(hazards[part]);
            logEnough = Precision.LogSum(logEnough, logChances[^1] - hazards[part]);
            for (var j = logChances.Length - 1; j >= 0; j--)
            {
                logChances[j] = Precision.LogSum(
                    j > 0 ? logChances[j - 1] - hazards[part] : double.NegativeInfinity,
                    logChances[j] + logFails
                );
            }
        }

        return -logEnough;
    }
}
