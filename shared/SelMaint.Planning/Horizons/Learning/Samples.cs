using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Planning.Horizons;

/// <summary>Statistics of independent runs.</summary>
internal static class Samples
{
    /// <summary>With its 95 % interval, which is cut to a range.</summary>
    public static Estimate MeanOf(double[] values, double least = double.MinValue, double most = double.MaxValue)
    {
        var (mean, deviation) = values.MeanStandardDeviation();
        var margin = StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * deviation / Math.Sqrt(values.Length);
        return new Estimate(mean, Math.Max(least, mean - margin), Math.Min(most, mean + margin));
    }

    /// <summary>Taking the luck out of a cost that is nearly 0 can leave it just below.</summary>
    public static Estimate CostOf(double[] costs)
    {
        var (mean, lower, upper) = MeanOf(costs, least: 0);
        return new(Math.Max(0, mean), lower, Math.Max(0, upper!.Value));
    }

    /// <summary>Whether one policy's runs cost less than another's by more than so many standard errors.</summary>
    public static bool IsCheaper(RunRecord[] runs, RunRecord[] rivals, DesignModel design, double errors)
    {
        var (mean, deviation) = runs.Zip(rivals, (run, rival) => Charged(rival, design) - Charged(run, design))
            .MeanStandardDeviation();
        return mean > errors * deviation / Math.Sqrt(runs.Length);
    }

    private static double Charged(RunRecord run, DesignModel design) =>
        run.Cost + (design.NoPlanPenalty * run.WithoutPlan);
}
