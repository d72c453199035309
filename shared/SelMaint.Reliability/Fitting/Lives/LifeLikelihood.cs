using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Lives;

/// <summary>How well a lifetime explains a sample of lives, each given that it lasted until its entry.</summary>
internal sealed class LifeLikelihood(LifeSample sample)
{
    private readonly Lazy<PowerLawSums> powerLaw = new(() => new PowerLawSums(sample));

    public LifeSample Sample => sample;

    public double Of(Lifetime lifetime) =>
        OfIntervals(lifetime)
        + lifetime switch
        {
            WeibullLifetime weibull => powerLaw.Value.LogLikelihood(weibull.Shape, weibull.Scale),
            ExponentialLifetime exponential => powerLaw.Value.LogLikelihood(1, exponential.Mean),
            _ => OfFailures(lifetime) + OfSurvivors(lifetime),
        };

    /// <summary>
    /// The criterion of the extended maximum spacing method (Jiang 2013). Each failure counts not with its density but
    /// with the geometric mean of the probabilities of the gaps to the failure ages before and after it. The last gap
    /// runs to the end of the support, so the criterion falls away as that closes in. Censored lives count as they do
    /// in the likelihood.
    /// </summary>
    public double SpacingOf(Lifetime lifetime)
    {
        var failures = sample.Failures;
        var sum = OfIntervals(lifetime) + OfSurvivors(lifetime);
        var gapBefore = failures.Length == 0 ? 0 : LogChance(lifetime, 0, 0, failures[0].Lower);
        var to = 0;
        while (to < failures.Length)
        {
            var age = failures[to].Lower;
            var count = 0L;
            for (; to < failures.Length && failures[to].Lower == age; to++)
            {
                count += failures[to].Count;
                sum += failures[to].Count * lifetime.CumulativeHazard(failures[to].Entry);
            }

            var gapAfter = LogChance(
                lifetime,
                0,
                age,
                to < failures.Length ? failures[to].Lower : double.PositiveInfinity
            );
            sum += count * (gapBefore + gapAfter) / 2;
            gapBefore = gapAfter;
        }

        return sum;
    }

    private static double LogChance(Lifetime lifetime, double entry, double lower, double upper) =>
        LogSpace.LogOneMinusExp(lifetime.HazardOver(lower, upper - lower)) - lifetime.HazardOver(entry, lower - entry);

    private double OfFailures(Lifetime lifetime)
    {
        var sum = 0.0;
        foreach (ref readonly var life in sample.Failures.AsSpan())
        {
            sum +=
                life.Count
                * (lifetime.LogHazardRate(life.Lower) - lifetime.HazardOver(life.Entry, life.Lower - life.Entry));
        }

        return sum;
    }

    private double OfSurvivors(Lifetime lifetime)
    {
        var sum = 0.0;
        foreach (ref readonly var life in sample.Survivors.AsSpan())
        {
            sum -= life.Count * lifetime.HazardOver(life.Entry, life.Lower - life.Entry);
        }

        return sum;
    }

    private double OfIntervals(Lifetime lifetime)
    {
        var sum = 0.0;
        foreach (ref readonly var life in sample.Intervals.AsSpan())
        {
            sum += life.Count * LogChance(lifetime, life.Entry, life.Lower, life.Upper);
        }

        return sum;
    }
}
