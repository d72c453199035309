namespace SelMaint.Domain.Components;

/// <summary>Usage that is the time since an asset started.</summary>
/// <param name="UsageAtStart">0, unless the asset was metered before its history was sealed.</param>
public sealed record UsageCalendar(DateTimeOffset Start, double UnitsPerDay, double ReadingAtStart, double UsageAtStart)
{
    internal double UsageAt(DateTimeOffset time) =>
        UsageAtStart + (Math.Max(0, (time - Start).Ticks) / (TimeSpan.TicksPerDay / UnitsPerDay));

    internal double ReadingAt(double usage) => ReadingAtStart + (usage - UsageAtStart);

    /// <returns>Null if that is beyond the calendar.</returns>
    internal DateTimeOffset? TimeOf(double usage) => Start.AfterDays((usage - UsageAtStart) / UnitsPerDay);
}
