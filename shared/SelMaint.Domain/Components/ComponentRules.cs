using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Alerts;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Components;

/// <summary>
/// How one component's state follows from its facts.
/// <para>
/// Problem: given the component and a segment of its asset's timeline, find its state afterwards and at each snapshot,
/// the cycles that ended, and the first reading of each cycle at which its reliability was down to the threshold.
/// </para>
/// <para>
/// Method: the factors change only at the component's own events, so the hazard between two of them is one closed-form
/// step. Reliability only falls in between, so the last reading tells whether any crossed, and bisection finds the
/// first. The cost is linear in the events and logarithmic in the readings.
/// </para>
/// </summary>
public sealed class ComponentRules
{
    private readonly ComponentType type;
    private readonly IReadOnlyList<TimelinePoint> rises;
    private List<Cycle>? cycles;
    private TrackedComponent tracked;
    private bool reportsCrossing;
    private int nextRise;

    private ComponentRules(TrackedComponent start, ComponentType type, ComponentSegment segment)
    {
        this.type = type;
        tracked = start;
        rises = segment.Rises;
        reportsCrossing = segment.BeginsReplay;
    }

    public static SegmentResult Apply(TrackedComponent start, ComponentType type, ComponentSegment segment)
    {
        var rules = new ComponentRules(start, type, segment);
        foreach (var sample in segment.Buffered)
        {
            rules.Take(sample);
        }

        var events = segment.Events;
        TrackedComponent[] snapshots =
            segment.Snapshots.Count == 0 ? [] : new TrackedComponent[segment.Snapshots.Count];
        var nextEvent = 0;
        for (var i = 0; i <= snapshots.Length; i++)
        {
            var until = i < snapshots.Length ? segment.Snapshots[i].Step : int.MaxValue;
            for (; nextEvent < events.Count && events[nextEvent].At.Step < until; nextEvent++)
            {
                rules.Apply(events[nextEvent]);
            }

            rules.CheckRisesBefore(until);
            if (i < snapshots.Length)
            {
                snapshots[i] = rules.tracked;
            }
        }

        return rules.Finish(snapshots, Math.Max(segment.EndUsage, rules.tracked.AtUsage));
    }

    private void Apply(ComponentEvent happening)
    {
        var at = happening.At;
        CheckRisesBefore(at.Step);
        switch (happening.Fact)
        {
            case SensorReading reading when CovariateSample.Of(reading, at.Usage, type) is { } sample:
                Take(sample);
                break;
            case ComponentFailure:
                tracked = tracked.At(at.Usage, type);
                tracked = tracked with { State = tracked.State with { Working = false } };
                break;
            case MaintenanceDone work:
                Maintain(type.FindAction(work.Action, tracked.State.Working)!, at);
                break;
        }
    }

    private void Take(CovariateSample sample)
    {
        var now = tracked.At(sample.Usage, type);
        Span<double> latest = stackalloc double[type.Covariates.Count];
        now.WriteLatest(type, latest);
        latest[sample.Covariate] = sample.Value;
        var samples = new SensorValue[latest.Length - latest.Count(double.NaN)];
        var filled = 0;
        for (var i = 0; i < latest.Length; i++)
        {
            if (!double.IsNaN(latest[i]))
            {
                samples[filled++] = new SensorValue(type.Covariates[i].Sensor, latest[i]);
            }
        }

        tracked = now with
        {
            Samples = samples,
            State = now.State with { ConditionFactor = Hazard.ConditionFactor(type.Covariates, latest) },
        };
    }

    private void Maintain(MaintenanceAction action, TimelinePoint at)
    {
        var now = tracked.At(at.Usage, type);
        var before = now.State;
        var after = action.Effect.Apply(before);
        var end = new CycleEnd(
            before.Cycle,
            action.Id,
            at.Time,
            at.Meter,
            now.CycleUsage,
            Failed: !before.Working,
            now.CycleReliabilityAt(at.Usage, type),
            before.Age,
            after.Age,
            before.HazardFactor,
            after.HazardFactor
        );
        Report(new Cycle(now.CycleStartedAt, now.Crossing, end));
        tracked = new TrackedComponent(after, at.Usage)
        {
            CycleStartedAt = at.Time,
            Samples = action.Effect.ResetsCondition(before) ? [] : now.Samples,
        };
    }

    private void CheckRisesBefore(int step)
    {
        var first = nextRise;
        nextRise = FirstRise(first, rises.Count, step, static (_, rise, step) => rise.Step > step);
        if (nextRise == first || tracked.Crossing is not null)
        {
            return;
        }

        if (type.Policy is { Threshold: > 0 and double threshold } && HasCrossed(rises[nextRise - 1], threshold))
        {
            var crossed = FirstRise(first, nextRise - 1, threshold, static (rules, rise, threshold) =>
                rules.HasCrossed(rise, threshold)
            );
            Cross(rises[crossed], threshold);
        }
    }

    private void Cross(TimelinePoint at, double threshold)
    {
        var state = tracked.State;
        var recommend = state.Cycle >= type.Policy!.Cycles ? Recommendation.Replace : Recommendation.Service;
        var reliability = tracked.CycleReliabilityAt(at.Usage, type);
        var crossing = new ThresholdCrossing(state.Cycle, at.Time, at.Meter, reliability, threshold, recommend)
        {
            Action = RecommendedAction.For(recommend, type, state)?.Id,
        };
        tracked = tracked with { Crossing = crossing };
        reportsCrossing = true;
    }

    private bool HasCrossed(TimelinePoint rise, double threshold) =>
        tracked.CycleReliabilityAt(rise.Usage, type) <= threshold;

    /// <summary>Bisects for the first rise from <paramref name="low"/> at which the test holds.</summary>
    /// <returns><paramref name="high"/> if it holds at none before that.</returns>
    private int FirstRise<T>(int low, int high, T argument, Func<ComponentRules, TimelinePoint, T, bool> holds)
    {
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            if (holds(this, rises[middle], argument))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    private void Report(Cycle cycle)
    {
        cycles ??= [];
        cycles.Add(cycle);
    }

    private SegmentResult Finish(TrackedComponent[] snapshots, double usage)
    {
        if (reportsCrossing && tracked.Crossing is not null)
        {
            Report(new Cycle(tracked.CycleStartedAt, tracked.Crossing, null));
        }

        var alertFree = AlertFreeRange.Of(tracked.At(usage, type), type);
        return new SegmentResult(tracked, cycles ?? (IReadOnlyList<Cycle>)[], snapshots, alertFree);
    }
}
