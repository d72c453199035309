using System.Runtime.InteropServices;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;

namespace SelMaint.Fleet.History;

/// <summary>
/// Walks forward through an asset's facts, instant by instant: which count, how far the meter rose, and who is
/// concerned.
/// </summary>
internal sealed class Timeline(Design design, MeterState meter)
{
    // Far enough apart that checkpoints cost little beside the facts, close enough that a replay is quick.
    private const int FactsPerComponentAndCheckpoint = 10;

    private readonly int factsPerCheckpoint = Math.Max(500, FactsPerComponentAndCheckpoint * design.ComponentCount);

    private List<RecordedFact> lastInstant = [];
    private int factsSinceCheckpoint;
    private int step;

    public MeterState Meter { get; private set; } = meter;

    /// <summary>The facts of the latest time so far.</summary>
    public IReadOnlyList<RecordedFact> LastInstant => lastInstant;

    /// <summary>
    /// Each asset's first checkpoint comes early by a count of its own, so that a fleet in step does not write all at
    /// once.
    /// </summary>
    public static Timeline FromStart(Design design, string asset, double reading) =>
        new(design, MeterState.Fitted(reading, 0))
        {
            factsSinceCheckpoint = (int)(
                StableHash.ComputeHash(asset) % (FactsPerComponentAndCheckpoint * design.ComponentCount)
            ),
        };

    /// <summary>
    /// Whether these facts, new and in order, can simply follow those already walked. If not, the asset must replay.
    /// </summary>
    public bool CanAppend(IReadOnlyList<RecordedFact> facts)
    {
        if (lastInstant.Count == 0 || facts[0].Fact.Time > lastInstant[0].Fact.Time)
        {
            return true;
        }

        // Feeds often deliver one instant in pieces. A piece may follow if it neither moves the meter nor bears on what
        // is there.
        var last = lastInstant[^1].Fact;
        var first = facts[0].Fact;
        if (
            first.Time < last.Time
            || first.Kind < last.Kind
            || first.Kind <= FactKind.Meter
            || last.Kind == FactKind.MissionEnded
        )
        {
            return false;
        }

        var taken = lastInstant.Select(recorded => LooseIdentity(recorded.Fact)).ToHashSet();
        return facts
            .Select(recorded => recorded.Fact)
            .TakeWhile(fact => fact.Time == last.Time)
            .All(fact => (fact.Meter ?? Meter.Reading) == Meter.Reading && !taken.Contains(LooseIdentity(fact)));

        static (FactKind, string?, string?) LooseIdentity(Fact fact) =>
            (fact.Kind, fact.Component, fact.Sensor?.ToUpperInvariant());
    }

    /// <param name="facts">Distinct and in order: whole instants, or what <see cref="CanAppend"/> allows.</param>
    public Passage Walk(List<RecordedFact> facts)
    {
        var passage = new Passage();
        step = 0;
        var rest = CollectionsMarshal.AsSpan(facts);
        while (!rest.IsEmpty)
        {
            var length = 1;
            while (length < rest.Length && rest[length].Fact.Time == rest[0].Fact.Time)
            {
                length++;
            }

            WalkInstant(rest[..length], passage);
            rest = rest[length..];
        }

        return passage;
    }

    private void WalkInstant(ReadOnlySpan<RecordedFact> instant, Passage passage)
    {
        var time = instant[0].Fact.Time;
        if (lastInstant.Count > 0 && lastInstant[0].Fact.Time == time)
        {
            lastInstant.AddRange(instant);
        }
        else
        {
            lastInstant = [.. instant];
            if (factsSinceCheckpoint >= factsPerCheckpoint)
            {
                passage.Snapshots.Add((Next(time), Meter, null));
                factsSinceCheckpoint = 0;
            }
        }

        factsSinceCheckpoint += instant.Length;
        Verdicts.Give(instant, design);
        ReadMeter(instant, passage);
        foreach (var recorded in instant)
        {
            var fact = recorded.Fact;
            if (recorded.Applies() && fact.Kind == FactKind.MissionEnded)
            {
                passage.Snapshots.Add((Next(time), Meter, fact));
            }
            else if (
                recorded.Applies()
                && fact.Component is not null
                && design.TryFind(fact.Component, out var position)
            )
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(passage.Events, position, out _) ??= []).Add(
                    new ComponentEvent(Next(time), fact)
                );
            }
        }
    }

    // Any fact may carry a reading. The highest of the instant is its reading, and belongs to the new meter if one was
    // fitted then.
    private void ReadMeter(ReadOnlySpan<RecordedFact> instant, Passage passage)
    {
        var time = instant[0].Fact.Time;
        var highest = 0.0;
        foreach (var recorded in instant)
        {
            if (!recorded.Applies() || recorded.Fact.Meter is not { } reading)
            {
                continue;
            }

            var isReplacement = recorded.Fact.Kind == FactKind.MeterReplaced;
            if ((isReplacement ? recorded.Fact.FinalMeter : reading) < Meter.Reading)
            {
                recorded.Verdict = Verdict.MeterWentBack;
            }

            if (isReplacement)
            {
                RiseTo(recorded.Fact.FinalMeter ?? 0, time, passage);
                Meter = MeterState.Fitted(reading, Meter.Usage);
            }

            highest = Math.Max(highest, reading);
        }

        RiseTo(highest, time, passage);
    }

    private void RiseTo(double reading, DateTimeOffset time, Passage passage)
    {
        if (reading > Meter.Reading)
        {
            Meter = Meter.RisenTo(reading);
            passage.Rises.Add(Next(time));
        }
    }

    private Moment Next(DateTimeOffset time) => new(step++, time, Meter.Reading, Meter.Usage);
}
