namespace SelMaint.Domain.Tests.Assets;

/// <summary>A history of the station in order of time, about four facts an hour.</summary>
/// <param name="withFaults">
/// Adds conflicts, retractions, readings that go back, replaced meters, unknown components,
/// mistyped readings, broken sensors, confirmations, samples of the whole asset, used parts and a retirement.
/// </param>
internal sealed class SimulatedHistory(int seed, bool withFaults)
{
    private static readonly string[] Actions = ["repair", "replace", "service", "overhaul"];

    private readonly Random random = new(seed);
    private double meter;

    /// <summary>The share of the hours that have a reading of their own.</summary>
    public double Readings { get; init; } = 0.8;

    public IReadOnlyList<string> MoreActions { get; init; } = [];

    public List<Fact> Over(int hours)
    {
        List<Fact> facts = [.. Enumerable.Range(1, hours).SelectMany(FactsOf)];
        if (withFaults)
        {
            facts.AddRange(Retired(hours / 2), Retraction(Retired(hours / 2)), Retired(Chance(0.5) ? hours - 20 : 9e4));
        }

        return [.. facts.OrderBy(fact => fact.Time)];
    }

    private List<Fact> FactsOf(int hour)
    {
        List<Fact> facts = [];
        if (withFaults && Chance(0.01))
        {
            facts.Add(MeterReplaced(hour, 3, Chance(0.5) ? meter + 2 : null));
            meter = 3;
        }

        meter = Math.Round(meter + (Chance(0.1) ? 0 : 20 * random.NextDouble()), 1);
        if (Chance(Readings))
        {
            facts.Add(
                Meter(
                    hour,
                    Math.Round(
                        meter
                            * (
                                Fault(0.03) ? 0.5
                                : Fault(0.05) ? 10
                                : 1
                            ),
                        1
                    )
                )
            );
        }

        if (Fault(0.1))
        {
            facts.Add(Vibration(hour, "", SampleValue()) with { Component = null });
        }

        ForSomePumps(0.7, pump => Vibration(hour, pump, SampleValue()));
        ForSomePumps(0.01, pump => Failure(hour, pump));
        ForSomePumps(0.025, pump => Work(hour, pump));
        if (Chance(0.03))
        {
            facts.Add(MissionEnds(hour, $"run-{hour}"));
        }

        return [.. facts, .. facts.Where(_ => withFaults && Chance(0.06)).Select(Spoil)];

        void ForSomePumps(double probability, Func<string, Fact> factOf) =>
            facts.AddRange(Pumps.Where(_ => Chance(probability)).Select(pump => PerhapsWithReading(factOf(pump))));
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private bool Fault(double probability) => withFaults && Chance(probability);

    private double SampleValue() => Fault(0.02) ? -9999 : Math.Round(1 + (2.5 * random.NextDouble()), 2);

    private Fact Work(int hour, string pump)
    {
        string[] actions = [.. Actions, .. MoreActions];
        var work = Maintenance(hour, pump, actions[random.Next(actions.Length)]);
        return work.Action == "replace" && Fault(0.5)
            ? work with
            {
                Serial = $"P-{hour}",
                State = new PartState(random.Next(300), 1.1),
            }
            : work;
    }

    private Fact PerhapsWithReading(Fact fact) => Chance(Readings / 8) ? fact with { Meter = meter } : fact;

    private Fact Spoil(Fact fact) =>
        random.Next(4) switch
        {
            0 => fact with { Meter = Math.Round(meter + (4 * random.NextDouble()), 1) + 0.05 },
            1 when fact.Component is not null => fact with { Component = "spare" },
            2 when (fact.Meter ?? fact.Value) is not null => Confirmation(fact),
            _ => Retraction(fact),
        };
}
