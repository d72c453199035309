using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Tests.Fitting;

/// <summary>
/// How often the 95 % intervals hold the true value, over simulated fleets. A missing fit or interval counts as a miss.
/// </summary>
internal static class CoverageStudy
{
    private static readonly WeibullLifetime Weibull = new(Simulated.Shape, Simulated.Scale);

    public delegate IEnumerable<(string Name, Estimate? Estimate, double Truth)> Trial(Random random);

    public static IReadOnlyDictionary<string, Trial> Cases { get; } =
        new Dictionary<string, Trial>
        {
            ["exponential, 30 lives"] = random =>
                OfLives(LifetimeFamily.Exponential, new ExponentialLifetime(50), 30, random, ("mean", 50)),
            ["weibull, 15 lives"] = random =>
                OfLives(
                    LifetimeFamily.Weibull,
                    Weibull,
                    15,
                    random,
                    ("shape", Weibull.Shape),
                    ("scale", Weibull.Scale)
                ),
            ["weibull, 60 lives"] = random =>
                OfLives(
                    LifetimeFamily.Weibull,
                    Weibull,
                    60,
                    random,
                    ("shape", Weibull.Shape),
                    ("scale", Weibull.Scale)
                ),
            ["weibull, 2,000 lives"] = random =>
                OfLives(
                    LifetimeFamily.Weibull,
                    Weibull,
                    2000,
                    random,
                    ("shape", Weibull.Shape),
                    ("scale", Weibull.Scale)
                ),
            ["lognormal, 60 lives"] = random =>
                OfLives(LifetimeFamily.Lognormal, new LognormalLifetime(4, 0.7), 60, random, ("mu", 4), ("sigma", 0.7)),
            ["gamma, 60 lives"] = random =>
                OfLives(LifetimeFamily.Gamma, new GammaLifetime(3, 20), 60, random, ("shape", 3), ("scale", 20)),
            ["jiang, 500 lives"] = random =>
                OfLives(
                    LifetimeFamily.Jiang,
                    new JiangLifetime(0.1, 100, 1),
                    500,
                    random,
                    ("beta", 0.1),
                    ("gamma", 100),
                    ("eta", 1)
                ),
            ["sarhanApaloo, 500 lives"] = random =>
                OfLives(
                    LifetimeFamily.SarhanApaloo,
                    new SarhanApalooLifetime(49, 3.1, 0.25, 7e-5),
                    500,
                    random,
                    ("alpha", 49),
                    ("beta", 3.1),
                    ("gamma", 0.25),
                    ("lambda", 7e-5)
                ),
            ["weibull, 100 inspected from a late entry"] = random =>
                Quantities(
                    LifeFitter.Fit(Simulated.Inspections(100, random), Only(LifetimeFamily.Weibull)),
                    Weibull,
                    [("shape", Weibull.Shape), ("scale", Weibull.Scale)]
                ),
            ["repairs, 40 units"] = OfRepairs,
            ["sensors, 100 units"] = OfSensors,
        };

    public static IEnumerable<(string Name, double Coverage)> Run(string name, int fleets) =>
        Estimates(name, fleets).Select(quantity => (quantity.Key, Coverage(quantity, width: 1)));

    /// <summary>For each quantity, its estimate from each fleet.</summary>
    public static ILookup<string, (Estimate? Estimate, double Truth)> Estimates(string name, int fleets) =>
        Enumerable
            .Repeat(new Random(1), fleets)
            .SelectMany(Cases[name].Invoke)
            .ToLookup(each => each.Name, each => (each.Estimate, each.Truth));

    /// <param name="width">The share of each interval that counts, on either side of its estimate.</param>
    public static double Coverage(IEnumerable<(Estimate? Estimate, double Truth)> trials, double width) =>
        trials.Average(trial =>
            trial.Estimate is { Value: var value, Lower: { } lower, Upper: { } upper }
            && (width * lower) + ((1 - width) * value) <= trial.Truth
            && trial.Truth <= (width * upper) + ((1 - width) * value)
                ? 1.0
                : 0
        );

    public static FitOptions Only(LifetimeFamily family) => new() { Families = [family] };

    private static IEnumerable<(string, Estimate?, double)> OfLives(
        LifetimeFamily family,
        Lifetime truth,
        int count,
        Random random,
        params (string, double)[] parameters
    ) => Quantities(LifeFitter.Fit(Simulated.Lives(truth, count, random), Only(family)), truth, parameters);

    private static IEnumerable<(string, Estimate?, double)> Quantities(
        FitReport report,
        Lifetime truth,
        (string Name, double Truth)[] parameters
    )
    {
        var fit = report.Fits.SingleOrDefault();
        return
        [
            .. parameters.Select(parameter => (parameter.Name, fit?.Parameters[parameter.Name], parameter.Truth)),
            ("B10", fit?.B10, truth.UsageToGather(0, -Math.Log(0.9))),
            ("mean life", fit?.MeanLife, truth.MeanResidualLife(0, 1)),
            ("reliability", fit?.ReliabilityAt(50), Math.Exp(-truth.CumulativeHazard(50))),
        ];
    }

    private static IEnumerable<(string, Estimate?, double)> OfRepairs(Random random)
    {
        var options = Only(LifetimeFamily.Weibull) with { Reductions = [AgeReduction.Age] };
        var fit = HistoryFitter
            .Fit(Simulated.Repairs(40, random, reducesWholeAge: true, (0.4, 1.1)), options)
            .Fits.SingleOrDefault(each => each.Actions[0].HazardFactor is not null);
        return
        [
            ("shape", fit?.Parameters["shape"], Weibull.Shape),
            ("scale", fit?.Parameters["scale"], Weibull.Scale),
            ("ageFactor", fit?.Actions[0].AgeFactor, 0.4),
            ("hazardFactor", fit?.Actions[0].HazardFactor, 1.1),
        ];
    }

    private static IEnumerable<(string, Estimate?, double)> OfSensors(Random random)
    {
        var fit = HistoryFitter
            .Fit(Simulated.Sensed(100, random), Only(LifetimeFamily.Weibull) with { Sensors = ["heat", "noise"] })
            .Fits.SingleOrDefault();
        return
        [
            ("shape", fit?.Parameters["shape"], Weibull.Shape),
            ("coefficient", fit?.Sensors[0].Coefficient, Simulated.Coefficient),
            ("idle coefficient", fit?.Sensors[1].Coefficient, 0),
        ];
    }
}
