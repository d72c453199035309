using System.Diagnostics;
using System.Globalization;
using SelMaint.Reliability.Benchmarks;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Tests.Fitting;

var weibull = new WeibullLifetime(Simulated.Shape, Simulated.Scale);
switch (args)
{
    case ["speed"]:
        Time("all six, 10,000 Weibull lives", weibull, 10_000, new FitOptions());
        Time("all six, 10,000 lognormal lives", new LognormalLifetime(4, 0.7), 10_000, new FitOptions());
        Time("all six, 10,000 exponential lives", new ExponentialLifetime(50), 10_000, new FitOptions());
        Time("all six, 10,000 bathtub lives", new SarhanApalooLifetime(49, 3.1, 0.25, 7e-5), 10_000, new FitOptions());
        Time("weibull, 1,000,000 lives", weibull, 1_000_000, CoverageStudy.Only(LifetimeFamily.Weibull));
        TimeHistories(
            "repairs, 2,000 units, 14 models",
            Simulated.Repairs(2000, new Random(1), reducesWholeAge: true, (0.4, 1.1)),
            []
        );
        TimeHistories(
            "two sensors, 10,000 units, 4 models",
            Simulated.Sensed(10_000, new Random(1)),
            ["heat", "noise"]
        );
        return 0;
    case ["coverage", var fleets, .. var filters]:
        foreach (var name in CoverageStudy.Cases.Keys.Where(name => filters.Length == 0 || filters.Any(name.Contains)))
        {
            var shares = CoverageStudy.Run(name, Whole(fleets)).Select(each => $"{each.Name} {100 * each.Coverage:F1}");
            Console.WriteLine($"| {name} | {fleets} | {string.Join(", ", shares)} |");
        }

        return 0;
    case ["lives", var count]:
        using (var output = new StreamWriter(Console.OpenStandardOutput()))
        {
            output.WriteLine("time,event");
            Simulated
                .Lives(weibull, Whole(count), new Random(1))
                .ForEach(life => output.WriteLine($"{life.Lower:G9},{(life.IsFailure ? 1 : 0)}"));
        }

        return 0;
    case ["policies", var models]:
        PolicyStudy.Run(Whole(models));
        return 0;
    default:
        Console.Error.WriteLine("usage: speed | coverage FLEETS [CASE…] | lives COUNT | policies MODELS");
        return 2;
}

static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

static void TimeHistories(string name, List<History> histories, string[] sensors)
{
    var watch = Stopwatch.StartNew();
    var failures = HistoryFitter.Fit(histories, new FitOptions { Sensors = sensors }).Data.Failures;
    Console.WriteLine($"| {name}, {failures:N0} failures | {watch.Elapsed.TotalSeconds:F1} s |");
}

// Each run has other data, since the number of steps that a search takes depends on them.
static void Time(string name, Lifetime lifetime, int count, FitOptions options)
{
    var seconds = Enumerable
        .Range(1, 5)
        .Select(seed =>
        {
            var lives = Simulated.Lives(lifetime, count, new Random(seed));
            var watch = Stopwatch.StartNew();
            LifeFitter.Fit(lives, options);
            return watch.Elapsed.TotalSeconds;
        })
        .ToList();
    Console.WriteLine($"| {name} | {seconds.Order().ElementAt(2):F2} s | {seconds.Max():F2} s | {seconds[0]:F2} s |");
}
