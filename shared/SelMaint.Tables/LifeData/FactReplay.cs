using SelMaint.Contracts.Facts;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Tables.LifeData;

/// <summary>Applies each asset's standing facts to some of its components, and counts the readings set aside.</summary>
internal sealed class FactReplay(List<string> components, SampleScreen screen, bool runToFailure)
{
    public int Fallen { get; private set; }

    public int Implausible { get; private set; }

    /// <summary>A history for each component, and another for each used part that was fitted.</summary>
    public IEnumerable<History> HistoriesOf(IEnumerable<Fact> facts)
    {
        var parts = components.ToDictionary(id => id, _ => new List<Part> { new(new ComponentState(), []) });
        var instants = InService(facts);
        var meter = 0.0;
        foreach (var (index, instant) in instants.Index())
        {
            var usage = 0.0;
            if (instant[0] is { Kind: FactKind.MeterReplaced } replaced)
            {
                usage = Math.Max(0, (replaced.FinalMeter ?? meter) - meter);
                meter = replaced.Meter ?? 0;
            }

            var reading = Reading(instants, index, meter);
            usage += reading - meter;
            meter = reading;
            foreach (var fitted in parts.Values.Where(_ => usage > 0))
            {
                fitted[^1].Steps.Add(HistoryEvent.Run(usage));
            }

            Array.ForEach(instant, fact => Apply(fact, parts));
        }

        foreach (var fitted in parts.Values.Where(_ => runToFailure))
        {
            fitted[^1].Steps.Add(HistoryEvent.Failure);
        }

        return components.SelectMany(id => parts[id], (_, part) => new History(part.Steps) { Start = part.Start });
    }

    // At one instant a component's own sample comes after the asset's, and so prevails.
    private static List<Fact[]> InService(IEnumerable<Fact> facts)
    {
        var instants = facts
            .OrderBy(fact => (fact.Time, fact.Kind, fact.Component is not null))
            .GroupBy(fact => fact.Time, (_, instant) => instant.ToArray())
            .ToList();
        var retired = instants.FindIndex(instant => instant[^1].Kind == FactKind.Retired);
        return retired < 0 ? instants : instants[..(retired + 1)];
    }

    // The next two readings of the same meter go on from the last that counted as if this one had not been.
    private static bool IsSpike(List<Fact[]> instants, int index, double meter, double reading)
    {
        var found = 0;
        for (var later = index + 1; later < instants.Count && found < 2; later++)
        {
            var next = instants[later].Max(fact => fact.Meter);
            if (instants[later][0].Kind == FactKind.MeterReplaced || next < meter || next >= reading)
            {
                return false;
            }

            found += next is null ? 0 : 1;
            meter = next ?? meter;
        }

        return found == 2;
    }

    /// <summary>The meter after an instant.</summary>
    private double Reading(List<Fact[]> instants, int index, double meter)
    {
        var reading = instants[index].Max(fact => fact.Meter) ?? meter;
        var isConfirmed = Array.Exists(instants[index], fact => fact.Confirm && fact.Meter == reading);
        if (reading > meter && !isConfirmed && IsSpike(instants, index, meter, reading))
        {
            Implausible++;
            return meter;
        }

        Fallen += reading < meter ? 1 : 0;
        return Math.Max(meter, reading);
    }

    private void Apply(Fact fact, Dictionary<string, List<Part>> parts)
    {
        var fitted = fact.Component is { } id ? parts.GetValueOrDefault(id) : null;
        if (fact is { Sensor: { } sensor, Value: { } value } && (fitted is not null || fact.Component is null))
        {
            if (fact.Confirm || screen.Admits(sensor, value))
            {
                foreach (var each in fitted is null ? parts.Values.AsEnumerable() : [fitted])
                {
                    each[^1].Steps.Add(HistoryEvent.Sample(sensor, value));
                }
            }
        }
        else if (fitted is not null)
        {
            fitted[^1].Steps.Add(fact.Action is { } action ? HistoryEvent.Maintain(action) : HistoryEvent.Failure);
            if (fact.State is { } state)
            {
                var start = new ComponentState
                {
                    Age = state.Age ?? 0,
                    AgeAfterLastMaintenance = state.Age ?? 0,
                    HazardFactor = state.HazardFactor ?? 1,
                    Cycle = state.Cycle ?? 1,
                };
                fitted.Add(new Part(start, []));
            }
        }
    }

    private sealed record Part(ComponentState Start, List<HistoryEvent> Steps);
}
