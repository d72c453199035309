using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;
using SelMaint.Reliability.Fitting.Histories;

namespace SelMaint.Domain.Histories;

/// <summary>The part of a cycle in which the component ran.</summary>
/// <param name="From">The asset's usage at its start.</param>
/// <param name="To">Where it failed or was maintained, or the record ends.</param>
/// <param name="CrossedAt">The asset's usage at the crossing, if there is one.</param>
public sealed record CycleRun(double From, double To, bool Failed, ThresholdCrossing? Crossing, double CrossedAt);

/// <summary>One asset's facts, walked once in memory, so that its components can be tried under other models.</summary>
public sealed class ReplayedAsset
{
    private readonly AssetOrigin origin;
    private readonly TimelineSegment segment;
    private readonly double finalUsage;

    /// <param name="watchedUntil">Under calendar usage the asset runs on until then, after its last fact.</param>
    public ReplayedAsset(AssetOrigin origin, IEnumerable<Fact> facts, DateTimeOffset watchedUntil = default)
    {
        var distinct = RecordedFact.Distinct([.. facts.Select(fact => RecordedFact.Of(fact, sentBy: ""))]);
        var timeline = new Timeline(origin);
        this.origin = origin;
        segment = timeline.Walk(new FactPage(distinct));
        finalUsage = timeline.MeterAt(watchedUntil).Usage;
        NotCounted = distinct.FindAll(each => each.Verdict.Status() is FactStatus.Waiting or FactStatus.SetAside);
    }

    public IReadOnlyList<RecordedFact> NotCounted { get; }

    /// <summary>For fitting a model that knows nothing of condition.</summary>
    public List<History> HistoriesOf(int position, ComponentType type)
    {
        var writer = new HistoryWriter(type, origin.Components[position].State with { ConditionFactor = 1 }, 0);
        writer.Add(segment.EventsOf(position));
        return writer.EndAt(finalUsage);
    }

    /// <summary>The cycles in which a component ran, were it of this type.</summary>
    /// <param name="knowsCondition">Whether the condition factor that it was registered with counts.</param>
    public IEnumerable<CycleRun> RunsOf(int position, ComponentType type, bool knowsCondition)
    {
        var registered = origin.Components[position].State;
        var start = knowsCondition ? registered : registered with { ConditionFactor = 1 };
        var events = segment.EventsOf(position);
        var whole = new ComponentSegment(segment.Rises, events, [])
        {
            Calendar = origin.Calendar,
            EndUsage = finalUsage,
        };
        var cycles = ComponentRules.Apply(new TrackedComponent(start, 0), type, whole).Cycles;
        foreach (
            var (index, run) in Runs(start.Working, type, events).Index().Where(each => each.Item.To > each.Item.From)
        )
        {
            var crossing = cycles.ElementAtOrDefault(index)?.Crossing;
            yield return crossing is null ? run : run with { Crossing = crossing, CrossedAt = UsageAt(crossing) };
        }
    }

    private IEnumerable<CycleRun> Runs(bool startsWorking, ComponentType type, IEnumerable<ComponentEvent> events)
    {
        var from = 0.0;
        var failedAt = startsWorking ? (double?)null : 0;
        foreach (var (at, fact, _) in events)
        {
            if (fact is ComponentFailure)
            {
                failedAt ??= at.Usage;
            }
            else if (fact is MaintenanceDone work && !type.FindAction(work.Action, failedAt is null)!.Inspection)
            {
                yield return new CycleRun(from, failedAt ?? at.Usage, failedAt is not null, null, 0);
                from = at.Usage;
                failedAt = null;
            }
        }

        yield return new CycleRun(from, failedAt ?? finalUsage, failedAt is not null, null, 0);
    }

    // An instant at which the meter was replaced can have two rises.
    private double UsageAt(ThresholdCrossing crossing)
    {
        if (origin.Calendar is { } calendar)
        {
            return calendar.UsageAt(crossing.Time);
        }

        var byTime = Comparer<TimelinePoint>.Create((one, other) => one.Time.CompareTo(other.Time));
        var found = segment.Rises.BinarySearch(new TimelinePoint { Time = crossing.Time }, byTime);
        var near = segment.Rises.Skip(found - 1);
        return near.First(rise => rise.Time == crossing.Time && rise.Meter == crossing.Meter).Usage;
    }
}
