using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Components;

/// <summary>
/// What a component has consumed of one hard limit, in a form that no reading or clock needs to update.
/// </summary>
/// <param name="Offset">To add to its cycle's usage or, for a limit in days, to the days since the count began.</param>
/// <param name="CountedFrom">Null for a limit in usage.</param>
public sealed record LimitCounter(string Id, double Offset, DateTimeOffset? CountedFrom = null)
{
    /// <summary>For a part that has consumed this much at this time, and has run this long in its cycle.</summary>
    internal static LimitCounter Of(HardLimit limit, double used, double cycleUsage, DateTimeOffset time) =>
        limit.Days is null ? new(limit.Id, used - cycleUsage) : new(limit.Id, used, time);

    /// <returns>Null if the type has no limits.</returns>
    internal static LimitCounter[]? AllOf(Component component, ComponentType type, DateTimeOffset time) =>
        type.Limits.Count == 0 ? null : [.. type.Limits.Select(limit => Of(limit, limit.UsedBy(component), 0, time))];

    /// <summary>
    /// The counters after an action, in a cycle that has by then run this long: 0 unless it inspects.
    /// </summary>
    internal static LimitCounter[]? After(
        MaintenanceAction action,
        TrackedComponent before,
        ComponentType type,
        DateTimeOffset time
    )
    {
        var cycleUsage = action.Inspection ? before.CycleUsage : 0;
        return before.Limits?.Zip(type.Limits, Next).ToArray();

        LimitCounter Next(LimitCounter counter, HardLimit limit)
        {
            if (limit.IsResetBy(action))
            {
                return Of(limit, 0, cycleUsage, time);
            }

            var isCarriedOver = counter.CountedFrom is null && !action.Inspection;
            return isCarriedOver ? counter with { Offset = counter.Offset + before.CycleUsage } : counter;
        }
    }

    /// <summary>By the limits' ids. Null if the component has none.</summary>
    internal static Dictionary<string, double>? UsedBy(TrackedComponent component, DateTimeOffset time) =>
        component.Limits?.ToDictionary(counter => counter.Id, counter => counter.UsedAt(component.CycleUsage, time));

    internal double UsedAt(double cycleUsage, DateTimeOffset time) =>
        Offset + (CountedFrom is { } from ? Math.Max(0, (time - from).TotalDays) : cycleUsage);
}
