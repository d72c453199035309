namespace SelMaint.Domain.Tests.Assets;

/// <summary>A history of the station in order of time, about four facts an hour.</summary>
/// <param name="withFaults">
/// Adds conflicts, retractions, readings that go back, replaced meters and unknown components.
/// </param>
internal sealed class SimulatedHistory(int seed, bool withFaults)
{
    private static readonly string[] Actions = ["repair", "replace", "service", "overhaul"];

    private readonly Random random = new(seed);
    private double meter;

    public List<Fact> Over(int hours) => [.. Enumerable.Range(1, hours).SelectMany(FactsOf)];

    private List<Fact> FactsOf(int hour)
    {
        List<Fact> facts = [];
        if (withFaults && Chance(0.01))
        {
            facts.Add(MeterReplaced(hour, 3, Chance(0.5) ? meter + 2 : null));
            meter = 3;
        }

        meter = Math.Round(meter + (Chance(0.1) ? 0 : 20 * random.NextDouble()), 1);
        if (Chance(0.8))
        {
            facts.Add(Meter(hour, withFaults && Chance(0.03) ? Math.Round(meter / 2, 1) : meter));
        }

        ForSomePumps(0.7, pump => Vibration(hour, pump, Math.Round(1 + (2.5 * random.NextDouble()), 2)));
        ForSomePumps(0.01, pump => Failure(hour, pump));
        ForSomePumps(0.025, pump => Maintenance(hour, pump, Actions[random.Next(Actions.Length)]));
        if (Chance(0.03))
        {
            facts.Add(MissionEnds(hour, $"run-{hour}"));
        }

        return [.. facts, .. facts.Where(_ => withFaults && Chance(0.06)).Select(Spoil)];

        void ForSomePumps(double probability, Func<string, Fact> factOf) =>
            facts.AddRange(Pumps.Where(_ => Chance(probability)).Select(pump => PerhapsWithReading(factOf(pump))));
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private Fact PerhapsWithReading(Fact fact) => Chance(0.1) ? fact with { Meter = meter } : fact;

    private Fact Spoil(Fact fact) =>
        random.Next(3) switch
        {
            0 => fact with { Meter = Math.Round(meter + (4 * random.NextDouble()), 1) + 0.05 },
            1 when fact.Component is not null => fact with { Component = "spare" },
            _ => Retraction(fact),
        };
}
