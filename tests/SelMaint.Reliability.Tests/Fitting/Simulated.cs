using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Tests.Fitting;

/// <summary>
/// Seeded fleets with known parameters. The histories are drawn from the formulas directly, with none of the fitter's
/// code.
/// </summary>
internal static class Simulated
{
    public const double Shape = 2.2;
    public const double Scale = 100;
    public const double Coefficient = 0.08;

    public static double Hazard(Random random) => -Math.Log(1 - random.NextDouble());

    /// <summary>Lives that are each watched up to a random age, so that about a third survive.</summary>
    public static List<LifeRecord> Lives(Lifetime lifetime, int count, Random random)
    {
        var horizon = 3 * lifetime.UsageToGather(0, Math.Log(2));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (Life: lifetime.UsageToGather(0, Hazard(random)), End: horizon * random.NextDouble()))
                .Select(drawn =>
                    drawn.Life < drawn.End ? LifeRecord.Failed(drawn.Life) : LifeRecord.Survived(drawn.End)
                ),
        ];
    }

    /// <summary>
    /// Weibull lives that enter at a random age and are inspected every 20 units from then, four times.
    /// </summary>
    public static List<LifeRecord> Inspections(int count, Random random) =>
        [
            .. from entry in Enumerable.Range(0, count).Select(_ => 10.0 * random.Next(8))
            let lastSeen = entry + (20 * Math.Floor(UsageToGather(entry, Hazard(random)) / 20))
            select lastSeen >= entry + 80
                ? LifeRecord.Survived(entry + 80, entry)
                : LifeRecord.FailedBetween(lastSeen, lastSeen + 20, entry),
        ];

    /// <summary>
    /// Weibull units over 300 of usage or about ten cycles: repaired at each failure, and if asked serviced after 60
    /// without one.
    /// </summary>
    public static List<History> Repairs(
        int units,
        Random random,
        bool reducesWholeAge,
        (double Age, double Hazard) repair,
        double? serviceAgeFactor = null
    ) =>
        [
            .. Enumerable
                .Range(0, units)
                .Select(_ =>
                {
                    var events = new List<HistoryEvent>();
                    var age = 0.0;
                    var factor = 1.0;
                    var left = 300.0;
                    while (true)
                    {
                        var life = UsageToGather(age, Hazard(random) / factor);
                        var usage = Math.Min(Math.Min(life, left), serviceAgeFactor is null ? life : 60);
                        events.Add(HistoryEvent.Run(usage));
                        if ((left -= usage) <= 0 || events.Count > 24)
                        {
                            return new History(usage == life ? [.. events, HistoryEvent.Failure] : events);
                        }

                        var (theta, xi) = usage == life ? repair : (serviceAgeFactor!.Value, 1);
                        events.AddRange(
                            usage == life
                                ? [HistoryEvent.Failure, HistoryEvent.Maintain("repair")]
                                : [HistoryEvent.Maintain("service")]
                        );
                        age = reducesWholeAge ? theta * (age + usage) : age + (theta * usage);
                        factor = factor * xi;
                    }
                }),
        ];

    /// <summary>
    /// Weibull units whose hazard follows "heat", sampled every 10 units until they fail or reach 150. "noise" has no
    /// effect.
    /// </summary>
    public static List<History> Sensed(int units, Random random) =>
        [
            .. Enumerable
                .Range(0, units)
                .Select(_ =>
                {
                    var events = new List<HistoryEvent>();
                    for (var age = 0.0; age < 150; age += 10)
                    {
                        var heat = 70 + (30 * (random.NextDouble() - 0.5));
                        var life = UsageToGather(age, Hazard(random) / Math.Exp(Coefficient * (heat - 70)));
                        events.AddRange(
                            HistoryEvent.Sample("heat", heat),
                            HistoryEvent.Sample("noise", random.NextDouble()),
                            HistoryEvent.Run(Math.Min(life, 10))
                        );
                        if (life < 10)
                        {
                            return new History([.. events, HistoryEvent.Failure]);
                        }
                    }

                    return new History(events);
                }),
        ];

    private static double UsageToGather(double age, double hazard) =>
        (Scale * Math.Pow(Math.Pow(age / Scale, Shape) + hazard, 1 / Shape)) - age;
}
