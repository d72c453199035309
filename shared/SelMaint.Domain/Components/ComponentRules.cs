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
/// first. Under calendar usage the hazard is inverted instead, from the last event, so that the instant does not depend
/// on when anyone looks. The cost is linear in the events and logarithmic in the readings.
/// </para>
/// </summary>
public sealed class ComponentRules
{
    private readonly ComponentType type;
    private readonly IReadOnlyList<TimelinePoint> rises;
    private readonly UsageCalendar? calendar;
    private List<Cycle>? cycles;
    private TrackedComponent tracked;
    private bool reportsCrossing;
    private int nextRise;

    private ComponentRules(TrackedComponent start, ComponentType type, ComponentSegment segment)
    {
        this.type = type;
        tracked = start;
        rises = segment.Rises;
        calendar = segment.Calendar;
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
        var end = new TimelinePoint { Step = int.MaxValue, Usage = segment.EndUsage };
        var nextEvent = 0;
        for (var i = 0; i <= snapshots.Length; i++)
        {
            var until = i < snapshots.Length ? segment.Snapshots[i] : end;
            for (; nextEvent < events.Count && events[nextEvent].At.Step < until.Step; nextEvent++)
            {
                rules.Apply(events[nextEvent]);
            }

            rules.CheckThresholdBefore(until);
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
        CheckThresholdBefore(at);
        switch (happening.Fact)
        {
            case SensorReading reading when happening.IsOutOfRange:
                NoteOutOfRange(reading);
                break;
            case SensorReading reading when CovariateSample.Of(reading, at.Usage, type) is { } sample:
                Take(sample);
                break;
            case ComponentFailure:
                tracked = tracked.At(at.Usage, type);
                tracked = tracked with { State = tracked.State with { Working = false } };
                break;
            case MaintenanceDone work:
                Maintain(work, at);
                break;
        }
    }

    private void Take(CovariateSample sample)
    {
        var now = tracked.At(sample.Usage, type);
        var sensor = type.Covariates[sample.Covariate].Sensor;
        Span<double> latest = stackalloc double[type.Covariates.Count];
        now.WriteLatest(type, latest);
        latest[sample.Covariate] = sample.Value;
        var samples = new SensorValue[latest.Length - latest.Count(double.NaN)];
        var filled = 0;
        for (var i = 0; i < latest.Length; i++)
        {
            if (!double.IsNaN(latest[i]))
            {
                var sampledAt = i == sample.Covariate ? sample.Usage : now.SampleOf(type, i)?.AtUsage;
                samples[filled++] = new SensorValue(type.Covariates[i].Sensor, latest[i], sampledAt);
            }
        }

        tracked = now with
        {
            Samples = samples,
            OutOfRange = now.OutOfRange is null ? null : OutOfRangeBut(sensor),
            State = now.State with { ConditionFactor = Hazard.ConditionFactor(type.Covariates, latest) },
        };
    }

    private void NoteOutOfRange(SensorReading reading)
    {
        var covariate = type.CovariateOf(reading.Sensor);
        if (covariate >= 0)
        {
            var value = new SensorValue(type.Covariates[covariate].Sensor, reading.Value);
            tracked = tracked with { OutOfRange = [.. OutOfRangeBut(value.Sensor) ?? [], value] };
        }
    }

    private SensorValue[]? OutOfRangeBut(string sensor)
    {
        var others = tracked.OutOfRange?.Where(each => each.Sensor != sensor).ToArray();
        return others is [] ? null : others;
    }

    private void Maintain(MaintenanceDone work, TimelinePoint at)
    {
        var (after, ended) = MaintenanceRules.Apply(work, tracked.At(at.Usage, type), type, at);
        tracked = after;
        if (ended is not null)
        {
            Report(ended);
        }
    }

    private void CheckThresholdBefore(TimelinePoint point)
    {
        if (calendar is null)
        {
            CheckRisesBefore(point.Step);
            return;
        }

        if (tracked.Crossing is null && type.Policy is { Threshold: > 0 and double threshold })
        {
            var usage = tracked.AtUsage + tracked.UsageToThreshold(type);
            if (usage <= point.Usage && calendar.TimeOf(usage) is { } time)
            {
                Cross(new TimelinePoint(0, time, calendar.ReadingAt(usage), usage), threshold);
            }
        }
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

        // An inverted hazard may miss the threshold in its last digits.
        var reliability = Math.Min(threshold, tracked.CycleReliabilityAt(at.Usage, type));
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

        var alertFree = calendar is null
            ? AlertFreeRange.Of(tracked.At(usage, type), type)
            : AlertFreeRange.Exactly(tracked, type);
        return new SegmentResult(tracked, cycles ?? (IReadOnlyList<Cycle>)[], snapshots, alertFree);
    }
}
