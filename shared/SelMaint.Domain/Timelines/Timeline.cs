using System.Runtime.InteropServices;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>
/// Walks forward through an asset's facts, instant by instant: which count, how far the meter rose, and which
/// components are concerned.
/// </summary>
internal sealed class Timeline
{
    // A checkpoint's size grows with the components. At this spacing checkpoints cost little beside the facts, and a
    // replay from the nearest is quick.
    private const int FactsPerComponentAndCheckpoint = 10;
    private const int FewestFactsPerCheckpoint = 500;

    private readonly Design design;
    private readonly DuplicateWork duplicates;
    private readonly int factsPerCheckpoint;

    private List<RecordedFact> lastInstant = [];
    private int factsSinceCheckpoint;
    private int step;

    /// <param name="start">Null to start from the registration.</param>
    public Timeline(Design design, string asset, double firstReading, Checkpoint? start)
    {
        this.design = design;
        Meter = start?.Meter ?? MeterState.Fitted(firstReading, 0);
        duplicates = new DuplicateWork(start?.Work);
        var spacing = FactsPerComponentAndCheckpoint * design.Components.Count;
        factsPerCheckpoint = Math.Max(FewestFactsPerCheckpoint, spacing);

        // Each asset's first checkpoint comes early by a count of its own, so that a fleet in step does not write all
        // at once.
        factsSinceCheckpoint = start is null ? StableId.Number(asset, below: spacing) : 0;
    }

    public MeterState Meter { get; private set; }

    /// <summary>The facts of the latest time so far.</summary>
    public IReadOnlyList<RecordedFact> LastInstant => lastInstant;

    public DateTimeOffset? LastTime => lastInstant.Count > 0 ? lastInstant[0].Fact.Time : null;

    /// <summary>
    /// Whether these facts, new and in order, can simply follow those already walked. If not, the asset must replay.
    /// </summary>
    public bool CanAppend(IReadOnlyList<RecordedFact> facts)
    {
        var first = facts[0].Fact;
        if (lastInstant.Count == 0 || first.Time > LastTime)
        {
            return true;
        }

        // Feeds often deliver one instant in pieces. A piece may follow if it neither moves the meter nor bears on what
        // is there.
        var last = lastInstant[^1].Fact;
        if (first.Time < last.Time || first.Kind < last.Kind || first.Kind <= FactKind.Meter || last is MissionEnd)
        {
            return false;
        }

        var taken = lastInstant.Select(recorded => LooseIdentity(recorded.Fact)).ToHashSet();
        return facts
            .Select(recorded => recorded.Fact)
            .TakeWhile(fact => fact.Time == last.Time)
            .All(fact => (fact.Meter ?? Meter.Reading) == Meter.Reading && !taken.Contains(LooseIdentity(fact)));

        static (FactKind, string?, string?) LooseIdentity(AssetFact fact) =>
            (fact.Kind, (fact as ComponentFact)?.Component, (fact as SensorReading)?.Sensor.ToUpperInvariant());
    }

    /// <param name="facts">Distinct and in order: whole instants, or what <see cref="CanAppend"/> allows.</param>
    public TimelineSegment Walk(List<RecordedFact> facts)
    {
        var segment = new TimelineSegment();
        step = 0;
        var rest = CollectionsMarshal.AsSpan(facts);
        while (!rest.IsEmpty)
        {
            var length = 1;
            while (length < rest.Length && rest[length].Fact.Time == rest[0].Fact.Time)
            {
                length++;
            }

            WalkInstant(rest[..length], segment);
            rest = rest[length..];
        }

        return segment;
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

        factsSinceCheckpoint += instant.Length;
        Verdicts.Give(instant, design);
        ReadMeter(instant, segment);
        foreach (var recorded in instant)
        {
            if (recorded.Applies)
            {
                Apply(recorded, segment);
            }
        }
    }

    private void CheckpointIfDue(DateTimeOffset time, TimelineSegment segment)
    {
        if (factsSinceCheckpoint >= factsPerCheckpoint)
        {
            var checkpoint = new Checkpoint(time, Meter, []) { Work = duplicates.Copy() };
            segment.Snapshots.Add(new CheckpointSnapshot(Next(time), checkpoint));
            factsSinceCheckpoint = 0;
        }
    }

    private void Apply(RecordedFact recorded, TimelineSegment segment)
    {
        switch (recorded.Fact)
        {
            case SensorReading reading:
                PassOn(reading, segment);
                break;
            case ComponentFailure failure:
                duplicates.Failed(failure.Component);
                PassOn(failure, segment);
                break;
            case MaintenanceDone work when duplicates.Repeats(work, recorded.ReportsWorkSince):
                recorded.Verdict = Verdict.SameWork;
                break;
            case MaintenanceDone work:
                PassOn(work, segment);
                break;
            case MissionEnd end:
                duplicates.AssetHasRun();
                segment.Snapshots.Add(new MissionSnapshot(Next(end.Time), end));
                break;
        }
    }

    private void PassOn(ComponentFact fact, TimelineSegment segment)
    {
        if (design.TryFind(fact.Component, out var position))
        {
            segment.Add(position, new ComponentEvent(Next(fact.Time), fact));
        }
    }

    // Any fact may carry a reading. The highest of the instant is its reading, and belongs to the new meter if one was
    // fitted then.
    private void ReadMeter(ReadOnlySpan<RecordedFact> instant, TimelineSegment segment)
    {
        var time = instant[0].Fact.Time;
        var highest = 0.0;
        foreach (var recorded in instant)
        {
            if (!recorded.Applies || recorded.Fact.Meter is not { } reading)
            {
                continue;
            }

            var replacement = recorded.Fact as MeterReplacement;
            if ((replacement is null ? reading : replacement.FinalReading) < Meter.Reading)
            {
                recorded.Verdict = Verdict.MeterWentBack;
            }

            if (replacement is not null)
            {
                RiseTo(replacement.FinalReading ?? 0, time, segment);
                Meter = MeterState.Fitted(reading, Meter.Usage);
            }

            highest = Math.Max(highest, reading);
        }

        RiseTo(highest, time, segment);
    }

    private void RiseTo(double reading, DateTimeOffset time, TimelineSegment segment)
    {
        if (reading > Meter.Reading)
        {
            Meter = Meter.RisenTo(reading);
            segment.Rises.Add(Next(time));
            duplicates.AssetHasRun();
        }
    }

    private TimelinePoint Next(DateTimeOffset time) => new(step++, time, Meter.Reading, Meter.Usage);
}
