using System.Runtime.InteropServices;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>
/// Walks forward through an asset's facts, instant by instant: which count, how far the asset has run, and which
/// components are concerned.
/// </summary>
internal sealed class Timeline
{
    private readonly Design design;
    private readonly DateTimeOffset? since;
    private readonly MeterReadings readings;
    private readonly DuplicateWork duplicates;
    private readonly CheckpointSchedule schedule;

    private List<RecordedFact> lastInstant = [];
    private int step;

    public Timeline(AssetOrigin origin)
    {
        var start = origin.Checkpoint;
        design = origin.Design;
        since = origin.Registration.Since;
        Calendar = origin.Calendar;
        Meter = origin.Meter;
        HasEvents = start?.HasEvents ?? false;
        RetiredAt = start?.RetiredAt;
        Unmetered = new UnmeteredWorkLog(design, start?.Unmetered);
        readings = new MeterReadings(design.Definition.Usage?.EffectiveMaxPerDay, origin.Readings);
        duplicates = new DuplicateWork(start?.Work);
        schedule = new CheckpointSchedule(origin);
    }

    /// <summary>As of the latest fact.</summary>
    public MeterState Meter { get; private set; }

    /// <summary>Null if usage comes from a meter.</summary>
    public UsageCalendar? Calendar { get; }

    public DateTimeOffset? RetiredAt { get; private set; }

    /// <summary>Whether anything has failed or been maintained, or a mission has ended.</summary>
    public bool HasEvents { get; private set; }

    public UnmeteredWorkLog Unmetered { get; }

    /// <summary>The facts of the latest time so far.</summary>
    public IReadOnlyList<RecordedFact> LastInstant => lastInstant;

    public DateTimeOffset? LastTime => lastInstant.Count > 0 ? lastInstant[0].Fact.Time : null;

    public DateTimeOffset? LastReadingAt => readings.State.Time;

    /// <summary>
    /// Whether these facts, new and in order, can simply follow those already walked. If not, the asset must replay.
    /// </summary>
    public bool CanAppend(List<RecordedFact> facts)
    {
        // A retirement closes alerts, which only a replay restates.
        if (facts.Exists(recorded => recorded.Fact is Retirement))
        {
            return false;
        }

        var follows = lastInstant.Count == 0 || facts[0].Fact.Time > LastTime || CanContinueInstant(facts);
        return follows && (RetiredAt is not null || !readings.State.MayBeOverturnedBy(facts));
    }

    /// <param name="page">Whole instants, or what <see cref="CanAppend"/> allows.</param>
    public TimelineSegment Walk(FactPage page)
    {
        var segment = new TimelineSegment();
        step = 0;
        readings.Clear();
        GiveVerdicts(page.Facts);
        GiveVerdicts(page.ReadingsAhead);
        var rest = CollectionsMarshal.AsSpan(page.Facts);
        while (!rest.IsEmpty)
        {
            var length = RecordedFact.LengthOfInstant(rest);
            WalkInstant(rest[..length], segment);
            rest = rest[length..];
        }

        return segment;
    }

    /// <summary>The meter at a time that is not before the latest fact, by the calendar if that counts.</summary>
    public MeterState MeterAt(DateTimeOffset time)
    {
        var usage = RetiredAt is null ? Calendar?.UsageAt(time) : null;
        return usage > Meter.Usage ? MeterState.Fitted(Calendar!.ReadingAt(usage.Value), usage.Value) : Meter;
    }

    /// <summary>Ends the walk at a time that is not before the latest fact, and may lie between two readings.</summary>
    public TimelineSegment StopAt(DateTimeOffset time)
    {
        var segment = new TimelineSegment();
        Meter = MeterAt(time);
        InterpolateAt(time, segment);
        return segment;
    }

    // Feeds often deliver one instant in pieces. A piece may follow if it neither moves the meter nor bears on what is
    // there.
    private bool CanContinueInstant(List<RecordedFact> facts)
    {
        var first = facts[0].Fact;
        var last = lastInstant[^1].Fact;
        var comesLater = first.Time == last.Time && first.Kind >= last.Kind && first is not AssetSensorReading;
        if (!comesLater || first.Kind <= FactKind.Meter || last.Kind >= FactKind.MissionEnded)
        {
            return false;
        }

        var isVouchedFor = lastInstant.Exists(recorded => recorded.IsConfirmed);
        var reading = LastReadingAt == last.Time && !isVouchedFor ? readings.State.Reading : (double?)null;
        var taken = lastInstant.Select(recorded => LooseIdentity(recorded.Fact)).ToHashSet();
        return facts
            .Select(recorded => recorded.Fact)
            .TakeWhile(fact => fact.Time == last.Time)
            .All(fact => (fact.Meter is null || fact.Meter == reading) && !taken.Contains(LooseIdentity(fact)));

        static (FactKind, string?, string?) LooseIdentity(AssetFact fact) =>
            (fact.Kind, (fact as ComponentFact)?.Component, (fact as SensorReading)?.Sensor.ToUpperInvariant());
    }

    private void GiveVerdicts(List<RecordedFact> facts)
    {
        var first = 0;
        while (first < facts.Count)
        {
            var rest = CollectionsMarshal.AsSpan(facts)[first..];
            var length = RecordedFact.LengthOfInstant(rest);
            Verdicts.Give(rest[..length], design, since);
            if (Calendar is null && rest[0].Fact.Time != LastTime)
            {
                readings.Add(facts, first, length);
            }

            first += length;
        }
    }

    private void WalkInstant(ReadOnlySpan<RecordedFact> instant, TimelineSegment segment)
    {
        var time = instant[0].Fact.Time;
        if (time == LastTime)
        {
            lastInstant.AddRange(instant);
        }
        else
        {
            lastInstant = [.. instant];
            CheckpointIfDue(time, segment);
        }

        schedule.Count(instant.Length);
        if (RetiredAt is not null)
        {
            SetAsideAfterRetirement(instant);
            return;
        }

        Meter = MeterAt(time);
        ReadMeter(time, segment);
        if (design.Interpolates && HasEvent(instant))
        {
            InterpolateAt(time, segment);
        }

        foreach (var recorded in instant)
        {
            if (recorded.Applies)
            {
                Apply(recorded, segment);
            }
        }
    }

    private static bool HasEvent(ReadOnlySpan<RecordedFact> instant)
    {
        foreach (var recorded in instant)
        {
            if (recorded.Fact is ComponentFailure or MaintenanceDone or MissionEnd && recorded.Applies)
            {
                return true;
            }
        }

        return false;
    }

    private static void SetAsideAfterRetirement(ReadOnlySpan<RecordedFact> instant)
    {
        foreach (var recorded in instant)
        {
            recorded.Verdict = recorded.Applies ? Verdict.AfterRetirement : recorded.Verdict;
        }
    }

    private void CheckpointIfDue(DateTimeOffset time, TimelineSegment segment)
    {
        if (time <= since || !schedule.IsDueAt(time, out var factsAfterStored))
        {
            return;
        }

        var checkpoint = new Checkpoint(time, Meter, [])
        {
            Work = duplicates.Copy(),
            Readings = readings.State,
            Unmetered = Unmetered.Copy(),
            Calendar = Calendar,
            HasEvents = HasEvents,
            RetiredAt = RetiredAt,
            FactsAfterStored = factsAfterStored,
        };
        segment.Snapshots.Add(new CheckpointSnapshot(Next(time), checkpoint));
    }

    private void Apply(RecordedFact recorded, TimelineSegment segment)
    {
        switch (recorded.Fact)
        {
            case SensorReading sample:
                Sample(recorded, sample, recorded.Position, segment);
                break;
            case AssetSensorReading shared:
                foreach (var position in design.Weighing(shared.Sensor))
                {
                    var component = design.Components[position].Id;
                    Sample(recorded, new(shared.Time, component, shared.Sensor, shared.Value), position, segment);
                }

                break;
            case ComponentFailure failure:
                duplicates.Failed(failure.Component);
                PassOn(failure, recorded.Position, segment);
                break;
            case MaintenanceDone work when duplicates.Repeats(work, recorded.ReportsWorkSince):
                recorded.Verdict = Verdict.SameWork;
                break;
            case MaintenanceDone work:
                Unmetered.Worked(work, recorded.Position, hasReading: LastReadingAt == work.Time);
                PassOn(work, recorded.Position, segment);
                break;
            case MissionEnd end:
                HasEvents = true;
                duplicates.AssetHasRun();
                segment.Snapshots.Add(new MissionSnapshot(Next(end.Time), end));
                break;
            case Retirement retirement:
                RetiredAt = retirement.Time;
                break;
        }
    }

    private void Sample(RecordedFact recorded, SensorReading sample, int position, TimelineSegment segment)
    {
        var type = design.TypeAt(position);
        var covariate = type.CovariateOf(sample.Sensor);
        var isOutOfRange =
            covariate >= 0 && !recorded.IsConfirmed && !SampleRange.Admits(type.Covariates[covariate], sample.Value);
        if (isOutOfRange && recorded.Verdict == Verdict.Counted)
        {
            recorded.Verdict = Verdict.OutOfRange;
        }

        segment.Add(position, new ComponentEvent(Next(sample.Time), sample, isOutOfRange));
    }

    private void PassOn(ComponentFact fact, int position, TimelineSegment segment)
    {
        HasEvents = true;
        segment.Add(position, new ComponentEvent(Next(fact.Time), fact));
    }

    private void ReadMeter(DateTimeOffset time, TimelineSegment segment)
    {
        var usageBefore = Meter.Usage;
        var (final, first, highest) = readings.Read(time);
        if (first is not null)
        {
            RiseTo(final, time, segment);
            Meter = MeterState.Fitted(first.Value, Meter.Usage);
        }

        RiseTo(highest, time, segment);
        if ((first ?? highest) is not null)
        {
            Unmetered.Read(Meter.Usage - usageBefore);
        }

        if (Meter.Usage > usageBefore)
        {
            duplicates.AssetHasRun();
        }
    }

    private void InterpolateAt(DateTimeOffset time, TimelineSegment segment)
    {
        if (design.Interpolates && RetiredAt is null)
        {
            RiseTo(readings.Interpolate(time), time, segment);
        }
    }

    private void RiseTo(double? reading, DateTimeOffset time, TimelineSegment segment)
    {
        if (reading > Meter.Reading)
        {
            Meter = Meter.RisenTo(reading.Value);
            segment.Rises.Add(Next(time));
        }
    }

    private TimelinePoint Next(DateTimeOffset time) => new(step++, time, Meter.Reading, Meter.Usage);
}
