using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Assets;

/// <summary>How near an asset's components are to their hard limits, without calling them.</summary>
internal sealed class LimitWatch(Design design, UsageCalendar? calendar)
{
    // Unless the design says, the warning is a tenth of the limit. It is at least two missions, so that it comes a
    // mission before the break that must act, and at most half the limit.
    private const double WarningShare = 0.1;
    private const double WarningMissions = 2;
    private const double LongestWarningShare = 0.5;

    private readonly SortedDictionary<int, TrackedComponent> watched = [];

    /// <summary>Only a failure or maintenance moves a limit, and the component is always called for those.</summary>
    public void Update(int position, TrackedComponent component)
    {
        if (component.Limits is not null)
        {
            watched[position] = component;
        }
    }

    /// <returns>Null if the component has none.</returns>
    public List<LimitStatus>? StatusOf(int position, double usage, DateTimeOffset time) =>
        watched.GetValueOrDefault(position) is { } component
            ?
            [
                .. design
                    .TypeAt(position)
                    .Limits.Select((limit, index) => StatusOf(limit, index, component, usage, time)),
            ]
            : null;

    /// <summary>The limits whose warning has begun, and when the calendar will next begin one.</summary>
    public (List<(string Component, LimitStatus Limit)> Due, DateTimeOffset? NextAt) Survey(
        double usage,
        DateTimeOffset time
    )
    {
        List<(string, LimitStatus)> due = [];
        List<DateTimeOffset?> coming = [];
        foreach (var position in watched.Keys)
        {
            foreach (var (limit, status) in design.TypeAt(position).Limits.Zip(StatusOf(position, usage, time)!))
            {
                if (status.IsDue)
                {
                    due.Add((design.Components[position].Id, status));
                }
                else
                {
                    coming.Add(status.DueAt?.AfterDays(-WarningOf(limit) / UnitsPerDay(limit)));
                }
            }
        }

        return (due, coming.Min());
    }

    private LimitStatus StatusOf(
        HardLimit limit,
        int index,
        TrackedComponent component,
        double usage,
        DateTimeOffset time
    )
    {
        var counter = component.Limits![index];
        var allowed = limit.Days ?? limit.Usage!.Value;
        var run = component.State.Working ? usage - component.AtUsage : 0;
        var left = allowed - counter.UsedAt(component.CycleUsage + run, time);

        // From the counter rather than from now, so that the date stands still.
        var dueAt =
            counter.CountedFrom is { } from ? from.AfterDays(allowed - counter.Offset)
            : component.State.Working
                ? calendar?.TimeOf(component.AtUsage + allowed - counter.Offset - component.CycleUsage)
            : null;
        return new LimitStatus(limit.Id, limit.Days is not null, allowed, left, left <= WarningOf(limit), dueAt);
    }

    private double UnitsPerDay(HardLimit limit) => limit.Days is null ? calendar!.UnitsPerDay : 1;

    private double WarningOf(HardLimit limit)
    {
        var allowed = limit.Days ?? limit.Usage!.Value;
        var mission = limit.Days is null ? design.LongestMission : design.MissionDays;
        return limit.WarnAhead
            ?? Math.Clamp(WarningMissions * mission, WarningShare * allowed, LongestWarningShare * allowed);
    }
}
