using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Assets;

/// <summary>
/// The breaks of plant with no missions, every so many days from its start. Each becomes a mission's end when its time
/// comes, and is from then on a fact like any other.
/// </summary>
internal readonly record struct PeriodicBreaks(DateTimeOffset Start, TimeSpan Interval)
{
    public const string Sender = "calendar";

    /// <returns>Null if the design has none, or the asset is out of service.</returns>
    public static PeriodicBreaks? Of(Design design, AssetRecord asset) =>
        design.Definition.BreakEveryDays is { } days && asset is { RetiredAt: null, Registered: { } registered }
            ? new(registered.Registration.Since ?? registered.At, TimeSpan.FromSeconds(Math.Round(days * 86_400)))
            : null;

    public static MissionEnd EndAt(DateTimeOffset time) => new(time, $"until {time.UtcDateTime:yyyy-MM-dd HH:mm}");

    /// <summary>The latest up to this time. It is the start if there has been none.</summary>
    public DateTimeOffset LatestAt(DateTimeOffset time) =>
        Start.AddTicks(Math.Max(0, (time - Start).Ticks) / Interval.Ticks * Interval.Ticks);

    /// <summary>The one that was awaited, if it is still on the schedule; otherwise the first after now.</summary>
    public DateTimeOffset Next(DateTimeOffset? awaited, DateTimeOffset now) =>
        awaited > Start && LatestAt(awaited.Value) == awaited ? awaited.Value : LatestAt(now) + Interval;
}
