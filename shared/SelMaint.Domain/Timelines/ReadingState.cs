using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>
/// The last reading that counted, and which of the decisions so far a later reading can still overturn. Checkpoints
/// store it.
/// </summary>
/// <param name="Time">Null for a registration that does not say when it held.</param>
public readonly record struct ReadingState(double Reading, DateTimeOffset? Time)
{
    /// <summary>
    /// A reading below this may overturn the verdict on the latest instant with a reading. Null if none can.
    /// </summary>
    public double? LatestOpenBelow { get; init; }

    /// <summary>The same for the instant before it.</summary>
    public double? PreviousOpenBelow { get; init; }

    /// <summary>For how many more readings an event still looks for one to interpolate towards.</summary>
    public int InterpolatesFor { get; init; }

    /// <summary>The <see cref="Time"/> before the latest instant with a reading.</summary>
    public DateTimeOffset? TimeBeforeLatest { get; init; }

    /// <summary>
    /// The <see cref="Time"/> before the last two. No later reading changes anything before it. Null for the start.
    /// </summary>
    public DateTimeOffset? SettledUntil { get; init; }

    /// <summary>Whether these later facts may change what was decided before them.</summary>
    internal bool MayBeOverturnedBy(IEnumerable<RecordedFact> later)
    {
        var openBelow = Math.Max(LatestOpenBelow ?? -1, PreviousOpenBelow ?? -1);
        foreach (var recorded in later)
        {
            if (!recorded.BearsOnReadings)
            {
                continue;
            }

            var isPlain = recorded is { Role: FactRole.Statement, Fact: not (MeterReplacement or Retirement) };
            if (InterpolatesFor > 0 || (isPlain ? recorded.Fact.Meter < openBelow : openBelow >= 0))
            {
                return true;
            }
        }

        return false;
    }
}
