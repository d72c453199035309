using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;

namespace SelMaint.Fleet.Components;

/// <summary>The rules by which one component's state follows from its facts, as a pure function.</summary>
internal sealed class ComponentLife
{
    private readonly ComponentType type;
    private readonly IReadOnlyList<Moment> rises;
    private List<Cycle>? cycles;
    private ComponentTrack track;
    private bool crossingIsNews;
    private int nextRise;

    private ComponentLife(ComponentTrack track, ComponentType type, IReadOnlyList<Moment> rises)
    {
        this.track = track;
        this.type = type;
        this.rises = rises;
    }

    /// <param name="restate">Whether to report a crossing that the component already had.</param>
    public static StretchOutcome Live(ComponentTrack start, ComponentType type, Stretch stretch, bool restate)
    {
        var life = new ComponentLife(start, type, stretch.Rises) { crossingIsNews = restate };
        foreach (var sample in stretch.Held)
        {
            life.Take(sample);
        }

        ComponentTrack[] snapshots = stretch.Snapshots.Count == 0 ? [] : new ComponentTrack[stretch.Snapshots.Count];
        var nextEvent = 0;
        for (var i = 0; i <= snapshots.Length; i++)
        {
            var until = i < snapshots.Length ? stretch.Snapshots[i].Step : int.MaxValue;
            for (; nextEvent < stretch.Events.Count && stretch.Events[nextEvent].At.Step < until; nextEvent++)
            {
                life.Apply(stretch.Events[nextEvent]);
            }

            life.WatchRisesBefore(until);
            if (i < snapshots.Length)
            {
                snapshots[i] = life.track;
            }
        }

        return life.Finish(snapshots, Math.Max(stretch.Usage, life.track.AtUsage));
    }

    /// <summary>
    /// The action by this id. Work counts as done even if the design offers it only for the other state.
    /// </summary>
    public static MaintenanceAction? ActionOf(ComponentType type, string id, bool working) =>
        type
            .Actions.Where(action => action.Id == id)
            .OrderByDescending(action => action.AppliesTo(working))
            .FirstOrDefault();

    private void Apply(ComponentEvent happening)
    {
        WatchRisesBefore(happening.At.Step);
        var (at, fact) = happening;
        switch (fact.Kind)
        {
            case FactKind.Sensor when Sample.Of(happening, type) is { } sample:
                Take(sample);
                break;
            case FactKind.Failure:
                track = track.At(at.Usage, type);
                track = track with { State = track.State with { Working = false } };
                break;
            case FactKind.Maintenance:
                Maintain(track.At(at.Usage, type), ActionOf(type, fact.Action!, track.State.Working)!, at);
                break;
        }
    }

    private void Take(Sample sample)
    {
        var now = track.At(sample.Usage, type);
        Span<double> latest = stackalloc double[type.Covariates.Count];
        now.WriteLatest(type, latest);
        latest[sample.Covariate] = sample.Value;
        var samples = new SensorSample[latest.Length - latest.Count(double.NaN)];
        for (int i = 0, filled = 0; i < latest.Length; i++)
        {
            if (!double.IsNaN(latest[i]))
            {
                samples[filled++] = new SensorSample(type.Covariates[i].Sensor, latest[i]);
            }
        }

        track = now with
        {
            Samples = samples,
            State = now.State with { ConditionFactor = Hazard.ConditionFactor(type.Covariates, latest) },
        };
    }

    private void Maintain(ComponentTrack now, MaintenanceAction action, Moment at)
    {
        var before = now.State;
        var after = action.Effect.Apply(now.State);
        (cycles ??= []).Add(
            new Cycle(
                now.CycleStartedAt,
                now.Crossing,
                new CycleEnd(
                    before.Cycle,
                    action.Id,
                    at.Time,
                    at.Meter,
                    now.CycleUsage,
                    !before.Working,
                    now.CycleReliabilityAt(at.Usage, type),
                    before.Age,
                    after.Age,
                    before.HazardFactor,
                    after.HazardFactor
                )
            )
        );
        track = new ComponentTrack(after, at.Usage)
        {
            CycleStartedAt = at.Time,
            Samples = action.Effect.ResetsCondition(before) ? [] : now.Samples,
        };
    }

    // Between two events reliability only falls, so the last reading tells whether any crossed, and bisection finds the
    // first.
    private void WatchRisesBefore(int step)
    {
        var first = nextRise;
        nextRise = FirstWhere(first, rises.Count, step, static (_, rise, step) => rise.Step > step);
        if (
            nextRise > first
            && track.Crossing is null
            && type.Policy is { Threshold: > 0 and double threshold } policy
            && HasCrossed(rises[nextRise - 1], threshold)
        )
        {
            var rise = rises[
                FirstWhere(first, nextRise - 1, threshold, static (life, rise, threshold) =>
                    life.HasCrossed(rise, threshold)
                )
            ];
            var recommend = track.State.Cycle >= policy.Cycles ? Recommendation.Replace : Recommendation.Service;
            track = track with
            {
                Crossing = new ThresholdCrossing(
                    track.State.Cycle,
                    rise.Time,
                    rise.Meter,
                    track.CycleReliabilityAt(rise.Usage, type),
                    threshold,
                    recommend
                ),
            };
            crossingIsNews = true;
        }
    }

    private bool HasCrossed(Moment rise, double threshold) => track.CycleReliabilityAt(rise.Usage, type) <= threshold;

    private int FirstWhere<T>(int low, int high, T argument, Func<ComponentLife, Moment, T, bool> holds)
    {
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = holds(this, rises[middle], argument) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    // Exports change the letter case of headers, so an exact match is preferred but not required.
    public static int CovariateOf(ComponentType type, string sensor)
    {
        var loose = -1;
        for (var i = 0; i < type.Covariates.Count; i++)
        {
            if (string.Equals(type.Covariates[i].Sensor, sensor, StringComparison.OrdinalIgnoreCase))
            {
                loose = loose < 0 || type.Covariates[i].Sensor == sensor ? i : loose;
            }
        }

        return loose;
    }

    private StretchOutcome Finish(ComponentTrack[] snapshots, double usage)
    {
        if (crossingIsNews && track.Crossing is not null)
        {
            (cycles ??= []).Add(new Cycle(track.CycleStartedAt, track.Crossing, null));
        }

        return new StretchOutcome(
            track,
            cycles ?? (IReadOnlyList<Cycle>)[],
            snapshots,
            Calm.Of(track.At(usage, type), type)
        );
    }
}
