using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>Says where an asset's figures are blind, and which hard limits are near.</summary>
public static class AssetNotices
{
    /// <param name="isRegistered">Whether the other id is an asset's, rather than that of facts which wait.</param>
    public static Notice OfSimilarId(string other, bool isRegistered) =>
        new(
            NoticeKind.SimilarId,
            isRegistered
                ? $"The asset {Names.Quote(other)} differs from this one only in letter case or spacing. "
                    + "If they are one asset, each has only part of its facts."
                : $"Facts wait under {Names.Quote(other)}, which differs from this id only in letter case or spacing. "
                    + "If they are this asset's, send them under its id."
        );

    internal static IEnumerable<Notice> Of(Design design, Timeline timeline, IReadOnlyList<ComponentStatus> components)
    {
        if (timeline is { HasEvents: true, Calendar: null, Meter.Usage: 0 })
        {
            yield return new Notice(
                NoticeKind.NoUsage,
                "Failures, work or missions are recorded, but no usage, so nothing ages and every reliability is "
                    + "that of the start. Send meter readings, or have the design count usage by the calendar."
            );
        }

        foreach (var (component, work) in timeline.Unmetered.Uncertain)
        {
            yield return new Notice(
                NoticeKind.UncertainAge,
                $"The work of {work.Time.UtcDateTime:d MMM yyyy} lies between readings "
                    + $"{design.InWords(work.Gap!.Value)} apart, and counts from the earlier, so the age may be too "
                    + "high by up to that much. Send the reading of that day, or give the design a unit of usage "
                    + "(usage.unit) to have it estimated from the dates.",
                component
            );
        }

        foreach (var component in components)
        {
            var due = component.Limits?.Where(limit => limit.IsDue).Select(limit => OfLimit(design, limit));
            var faults = component.SensorFaults?.Select(fault => OfSensor(design, fault));
            foreach (var notice in (due ?? []).Concat(faults ?? []))
            {
                yield return notice with
                {
                    Component = component.Id,
                };
            }
        }
    }

    private static Notice OfLimit(Design design, LimitStatus limit)
    {
        var amount = Math.Abs(limit.Left);
        var inWords = limit.InDays ? $"{Amounts.InWords(amount)} days" : design.InWords(amount);
        var standing = limit.Left < 0 ? $"has been passed by {inWords}" : $"has {inWords} left";
        var date = limit is { Left: >= 0, DueAt: { } at } ? $", until {at.UtcDateTime:d MMM yyyy}" : "";
        return new Notice(NoticeKind.LimitDue, $"The limit {Names.Quote(limit.Id)} {standing}{date}.");
    }

    private static Notice OfSensor(Design design, SensorFault fault) =>
        fault.Value is { } value
            ? new Notice(
                NoticeKind.SensorOutOfRange,
                $"The sensor {Names.Quote(fault.Sensor)} last showed {Amounts.InWords(value)}, which cannot be true. "
                    + "Its last valid value, if it has one, stays in force."
            )
            : new Notice(
                NoticeKind.SensorSilent,
                $"The sensor {Names.Quote(fault.Sensor)} has sent nothing while the asset ran "
                    + $"{design.InWords(fault.Usage)}."
            );
}
