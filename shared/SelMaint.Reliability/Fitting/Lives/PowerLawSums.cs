using System.Numerics;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Lives;

/// <summary>
/// The Weibull log-likelihood of a sample's exact failures and survivors, fast enough for millions of them. The data
/// enter only through Σ count · age^shape, which is one vectorised exponential per life. An entry is an age with a
/// negative count.
/// </summary>
internal sealed class PowerLawSums
{
    private readonly double[] logAges;
    private readonly double[] counts;
    private readonly double unit;
    private readonly double failures;
    private readonly double sumOfLogFailureAges;
    private readonly int length;

    // Neighbouring evaluations often share a shape. It is one object, so that threads never see half of it.
    private PowerSum? last;

    public PowerLawSums(LifeSample sample)
    {
        var size =
            sample.Failures.Length
            + sample.Survivors.Length
            + sample.Failures.Concat(sample.Survivors).Count(life => life.Entry > 0);
        logAges = new double[size + Vector<double>.Count];
        counts = new double[size + Vector<double>.Count];
        unit = sample.LastAge;
        failures = sample.ExactFailureCount;
        foreach (var life in sample.Failures.Concat(sample.Survivors))
        {
            logAges[length] = LogSpace.LogRatio(life.Lower, unit);
            counts[length] = life.Count;
            sumOfLogFailureAges += life.IsFailure ? life.Count * logAges[length] : 0;
            length++;
            if (life.Entry > 0)
            {
                logAges[length] = LogSpace.LogRatio(life.Entry, unit);
                counts[length] = -life.Count;
                length++;
            }
        }
    }

    public double LogLikelihood(double shape, double scale)
    {
        var logHazardAtUnit = shape * LogSpace.LogRatio(unit, scale);
        var sum = SumOfPowers(shape);
        var gathered = sum > 0 ? Math.Exp(logHazardAtUnit + Math.Log(sum)) : 0;
        return (failures * (LogSpace.LogRatio(shape, unit) + logHazardAtUnit))
            + ((shape - 1) * sumOfLogFailureAges)
            - gathered;
    }

    private double SumOfPowers(double shape)
    {
        var known = last;
        if (known?.Shape != shape)
        {
            var sum = Vector<double>.Zero;
            for (var index = 0; index < length; index += Vector<double>.Count)
            {
                sum += new Vector<double>(counts, index) * Vector.Exp(shape * new Vector<double>(logAges, index));
            }

            known = new PowerSum(shape, Vector.Sum(sum));
            last = known;
        }

        return known.Sum;
    }

    private sealed record PowerSum(double Shape, double Sum);
}
