using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Assets;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;
using SelMaint.Fleet.Refits;
using ComponentHistory = SelMaint.Reliability.Fitting.Histories.History;

namespace SelMaint.Host.Backtests;

/// <summary>One asset's facts, put through the fleet's own timeline and component rules.</summary>
internal sealed class ReplayedAsset
{
    private readonly IReadOnlyList<Component> components;
    private readonly Passage passage;
    private readonly double finalUsage;
    private readonly bool hasTimes;

    public ReplayedAsset(AssetHistory history, Design design)
    {
        var facts = history.Facts.Select(fact => new RecordedFact(fact, "")).Order().ToList();
        var distinct = facts
            .Where((recorded, index) => index == 0 || facts[index - 1].CompareTo(recorded) != 0)
            .ToList();
        var timeline = new Timeline(design, MeterState.Fitted(history.Registration.Meter, 0));
        passage = timeline.Walk(distinct);
        Id = history.Id;
        hasTimes = history.HasTimes;
        components = history.Registration.ComponentsUnder(design);
        finalUsage = timeline.Meter.Usage;
        NotCounted = distinct.FindAll(recorded => recorded.Verdict is not (Verdict.Counted or Verdict.Retracted));
    }

    public string Id { get; }

    public IReadOnlyList<RecordedFact> NotCounted { get; }

    public ComponentHistory HistoryOf(int position, ComponentType type)
    {
        var writer = new HistoryWriter(type, components[position].State with { ConditionFactor = 1 }, 0);
        writer.Add(passage.Events.GetValueOrDefault(position) ?? []);
        return writer.EndAt(finalUsage);
    }

    /// <summary>The cycles in which a component ran, were it of this type.</summary>
    /// <param name="knowsCondition">Whether the condition factor that it was registered with counts.</param>
    public IEnumerable<ReplayedCycle> CyclesOf(int position, ComponentType type, bool knowsCondition)
    {
        var component = components[position];
        var events = passage.Events.GetValueOrDefault(position) ?? [];
        var start = knowsCondition ? component.State : component.State with { ConditionFactor = 1 };
        var lived = ComponentLife
            .Live(new ComponentTrack(start, 0), type, new Stretch(passage.Rises, events, []), restate: true)
            .Cycles;
        foreach (
            var (index, (from, to, failed)) in Runs(start.Working, events)
                .Index()
                .Where(run => run.Item.To > run.Item.From)
        )
        {
            ReplayedAlert? alert = null;
            if (lived.ElementAtOrDefault(index)?.Crossing is { } crossing)
            {
                var at = UsageAt(crossing.Time, crossing.Meter);
                alert = new ReplayedAlert(
                    Id,
                    component.Id,
                    crossing.Cycle,
                    hasTimes ? crossing.Time : null,
                    crossing.Meter,
                    crossing.CycleReliability,
                    crossing.Recommend,
                    at - from,
                    to - at,
                    failed
                );
            }

            yield return new ReplayedCycle(to - from, failed, alert);
        }
    }

    // For each cycle, the asset's usage at its start and where the component stopped running.
    private IEnumerable<(double From, double To, bool Failed)> Runs(bool startsWorking, List<ComponentEvent> events)
    {
        var from = 0.0;
        var failedAt = startsWorking ? (double?)null : 0;
        foreach (var (at, fact) in events)
        {
            if (fact.Kind == FactKind.Failure)
            {
                failedAt ??= at.Usage;
            }
            else if (fact.Kind == FactKind.Maintenance)
            {
                yield return (from, failedAt ?? at.Usage, failedAt is not null);
                from = at.Usage;
                failedAt = null;
            }
        }

        yield return (from, failedAt ?? finalUsage, failedAt is not null);
    }

    // An instant at which the meter was replaced can have two rises.
    private double UsageAt(DateTimeOffset time, double meter)
    {
        var byTime = Comparer<Moment>.Create((one, other) => one.Time.CompareTo(other.Time));
        var found = passage.Rises.BinarySearch(new Moment { Time = time }, byTime);
        return passage.Rises.Skip(found - 1).First(rise => rise.Time == time && rise.Meter == meter).Usage;
    }
}

/// <param name="HasTimes">False if the facts' times were made up, to keep the rows of a table in order.</param>
internal sealed record AssetHistory(string Id, Registration Registration, IReadOnlyList<Fact> Facts, bool HasTimes);
