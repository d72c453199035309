using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;

namespace SelMaint.Domain.Curves;

/// <summary>An asset's rate of use over the month before its last reading.</summary>
internal sealed class RecentUse
{
    // Long enough to take in missions and breaks alike, short enough to follow the season.
    public static readonly TimeSpan Period = TimeSpan.FromDays(30);

    private readonly Queue<TimelinePoint> rises = new();
    private TimelinePoint? beforePeriod;
    private TimelinePoint last;

    public RecentUse(AssetOrigin origin)
    {
        if (origin.Readings.Time is { } time)
        {
            Add(new TimelinePoint(0, time, origin.Meter.Reading, origin.Usage));
        }
    }

    /// <summary>Null without two readings to go by.</summary>
    public double? PerDay
    {
        get
        {
            var first = beforePeriod ?? rises.FirstOrDefault();
            var rate = (last.Usage - first.Usage) / (last.Time - first.Time).TotalDays;
            return rate > 0 && double.IsFinite(rate) ? rate : null;
        }
    }

    /// <summary>The same with any rest since the meter last rose, so that an asset that is laid up has 0.</summary>
    /// <returns>Null unless the readings span a day, since less would show one shift's pace.</returns>
    public double? PerDayUntil(DateTimeOffset lastReading)
    {
        if (rises.Count == 0)
        {
            return null;
        }

        Add(last with { Time = lastReading });
        var first = beforePeriod ?? rises.Peek();
        return (last.Time - first.Time).TotalDays is >= 1 and var days ? (last.Usage - first.Usage) / days : null;
    }

    public void Add(TimelinePoint rise)
    {
        last = rise;
        rises.Enqueue(rise);
        while (rise.Time - rises.Peek().Time >= Period)
        {
            beforePeriod = rises.Dequeue();
        }
    }

    /// <summary>
    /// When the asset will have run this much beyond its last reading. Null if it has, or never will.
    /// </summary>
    public DateTimeOffset? TimeAfter(double usage)
    {
        var days = usage / PerDay ?? 0;
        return days > 0 ? last.Time.AfterDays(days) : null;
    }
}
