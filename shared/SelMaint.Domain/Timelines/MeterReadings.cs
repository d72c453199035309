using System.Runtime.InteropServices;
using SelMaint.Contracts.Api;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>What counts of one instant's readings.</summary>
/// <param name="Final">Of a meter that was replaced then.</param>
/// <param name="First">Of the meter that was fitted then.</param>
/// <param name="Highest">Of the meter that is there afterwards.</param>
internal readonly record struct CountedReadings(double? Final, double? First, double? Highest);

/// <summary>
/// Decides which of an asset's readings count.
/// <para>
/// Problem: a reading that is too high looks like any other until the next ones come, and would hide them all. And work
/// between two distant readings needs the later one to be placed.
/// </para>
/// <para>
/// Method: each reading is held against the last that counted and the two that follow it, so the caller provides some
/// readings beyond the facts that it walks. <see cref="State"/> says what later facts may overturn; the asset then
/// replays.
/// </para>
/// <para>
/// Limits: two wrong readings in a row vouch for each other, unless the design says how fast its meter can rise.
/// </para>
/// </summary>
internal sealed class MeterReadings(double? maxPerDay, ReadingState start)
{
    /// <summary>The most that a reading may be. A usage beyond it would soon overflow.</summary>
    public const double Largest = 1e18;

    /// <summary>How many instants with a reading must be known beyond a fact for it to be judged.</summary>
    public const int Lookahead = InterpolationReach + 2;

    // If this many readings in a row are set aside, the meter is broken, and the next good one is no guide.
    private const int InterpolationReach = 50;

    private readonly List<Instant> instants = [];
    private ReadingState state = start;
    private int next;
    private bool isRetired;

    public ReadingState State => state;

    /// <summary>Forgets the instants that it was given. Each walk begins with this.</summary>
    public void Clear()
    {
        instants.Clear();
        next = 0;
        isRetired = false;
    }

    /// <summary>Takes note of the next instant, whose facts have their verdicts but for their readings.</summary>
    public void Add(List<RecordedFact> facts, int first, int count)
    {
        if (isRetired)
        {
            return;
        }

        double? highest = null;
        MeterReplacement? replacement = null;
        foreach (var recorded in CollectionsMarshal.AsSpan(facts).Slice(first, count))
        {
            if (recorded.BearsOnReadings && recorded.Applies)
            {
                isRetired |= recorded.Fact is Retirement;
                replacement ??= recorded.Fact as MeterReplacement;
                highest = recorded.Fact.Meter > (highest ?? -1) ? recorded.Fact.Meter : highest;
            }
        }

        if (highest is not null)
        {
            var shown = replacement is null ? highest : replacement.FinalReading;
            instants.Add(new Instant(facts, first, count, shown, ReplacesMeter: replacement is not null));
        }
    }

    /// <summary>Gives the readings of this time, if there are any, their verdicts.</summary>
    public CountedReadings Read(DateTimeOffset time)
    {
        if (next == instants.Count || instants[next].Time != time)
        {
            return default;
        }

        var counted = Judge(next, givesVerdicts: true, out var openBelow);
        var reading = counted.Highest ?? counted.First;
        state = new ReadingState(reading ?? state.Reading, reading is null ? state.Time : time)
        {
            LatestOpenBelow = openBelow,
            PreviousOpenBelow = state.LatestOpenBelow,
            InterpolatesFor = StillInterpolatingFor(reading is not null),
            TimeBeforeLatest = state.Time,
            SettledUntil = state.TimeBeforeLatest,
        };
        next++;
        return counted;
    }

    /// <summary>The reading at a time that has none, between the last that counted and the next that will.</summary>
    /// <returns>Null if either is missing.</returns>
    public double? Interpolate(DateTimeOffset time)
    {
        if (state.Time is not { } from || from == time)
        {
            return null;
        }

        state = state with { InterpolatesFor = Lookahead };
        for (var index = next; index < Math.Min(instants.Count, next + InterpolationReach); index++)
        {
            var counted = Judge(index, givesVerdicts: false, out _);
            var instant = instants[index];
            if ((instant.ReplacesMeter ? counted.Final : counted.Highest) is { } reading)
            {
                var share = (time - from) / (instant.Time - from);
                return Math.Min(reading, state.Reading + (share * (reading - state.Reading)));
            }

            if (instant.ReplacesMeter)
            {
                break;
            }
        }

        return null;
    }

    // Once a reading has counted, whether it goes on counting is a matter of what it is open to.
    private int StillInterpolatingFor(bool hasCounted) => hasCounted ? 0 : Math.Max(0, state.InterpolatesFor - 1);

    private CountedReadings Judge(int index, bool givesVerdicts, out double? openBelow)
    {
        var last = state;
        var counted = new CountedReadings();
        openBelow = null;
        foreach (var recorded in instants[index].Facts)
        {
            if (recorded.Fact.Meter is not { } reading || !recorded.Applies)
            {
                continue;
            }

            Verdict verdict;
            if (recorded.Fact is MeterReplacement replacement)
            {
                verdict = JudgeReplacement(replacement, recorded.IsConfirmed, ref counted);
                last = counted.First is null ? last : new ReadingState(reading, replacement.Time);
            }
            else
            {
                verdict = Against(last, reading, recorded);
                if (verdict == Verdict.Counted && !recorded.IsConfirmed && reading > last.Reading)
                {
                    verdict = IsOutvoted(index, last.Reading, reading) ? Verdict.Implausible : verdict;

                    // Any reading may rescue one that was outvoted. Only lower ones can outvote one.
                    openBelow = Math.Max(openBelow ?? 0, verdict == Verdict.Counted ? reading : double.MaxValue);
                }

                var isHighest = verdict == Verdict.Counted && reading > (counted.Highest ?? -1);
                counted = isHighest ? counted with { Highest = reading } : counted;
            }

            recorded.Verdict = givesVerdicts ? verdict : recorded.Verdict;
        }

        return counted;
    }

    private Verdict JudgeReplacement(MeterReplacement replacement, bool isConfirmed, ref CountedReadings counted)
    {
        if (replacement.FirstReading > Largest)
        {
            return Verdict.Implausible;
        }

        var verdict = Against(state, replacement.FinalReading ?? state.Reading, replacement.Time, isConfirmed);
        var final = verdict == Verdict.Counted ? replacement.FinalReading : null;
        counted = new CountedReadings(final, replacement.FirstReading, null);
        return verdict;
    }

    private Verdict Against(ReadingState last, double reading, RecordedFact recorded) =>
        Against(last, reading, recorded.Fact.Time, recorded.IsConfirmed);

    private Verdict Against(ReadingState last, double reading, DateTimeOffset time, bool isConfirmed)
    {
        if (reading < last.Reading)
        {
            return Verdict.MeterWentBack;
        }

        // A day's grace covers readings that are dated by the day, or in another zone.
        var isTooFast = reading - last.Reading > maxPerDay * ((time - last.Time)?.TotalDays + 1);
        return reading > Largest || (isTooFast && !isConfirmed) ? Verdict.Implausible : Verdict.Counted;
    }

    /// <summary>
    /// Whether the next two readings are both below this one, and carry on from the last that counted.
    /// </summary>
    private bool IsOutvoted(int index, double last, double reading) =>
        index + 2 < instants.Count
        && instants[index + 1] is { ReplacesMeter: false, Shown: { } first }
        && instants[index + 2].Shown is { } second
        && last <= first
        && first <= second
        && second < reading;

    /// <param name="Shown">What it says of the meter that was there before it.</param>
    private readonly record struct Instant(
        List<RecordedFact> Source,
        int First,
        int Count,
        double? Shown,
        bool ReplacesMeter
    )
    {
        public DateTimeOffset Time => Source[First].Fact.Time;

        public ReadOnlySpan<RecordedFact> Facts => CollectionsMarshal.AsSpan(Source).Slice(First, Count);
    }
}
