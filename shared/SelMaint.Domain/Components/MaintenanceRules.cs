using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Components;

/// <summary>What one piece of work does to a component.</summary>
internal static class MaintenanceRules
{
    /// <param name="before">At the usage of the work.</param>
    /// <returns>The component afterwards, and the cycle that ended. An inspection ends none.</returns>
    public static (TrackedComponent After, Cycle? Ended) Apply(
        MaintenanceDone work,
        TrackedComponent before,
        ComponentType type,
        TimelinePoint at
    )
    {
        var action = type.FindAction(work.Action, before.State.Working)!;
        var limits = LimitCounter.After(action, before, type, at.Time);
        if (action.Inspection)
        {
            return (before with { Limits = limits }, null);
        }

        var renews = action.Effect.Renews;
        var fitted = renews ? work.Fitted : null;
        var state = fitted is null ? action.Apply(before.State) : StateOf(fitted);
        var part = new Component(work.Component, "") { State = state, Used = fitted?.Used };
        var after = new TrackedComponent(state, at.Usage)
        {
            CycleStartedAt = at.Time,
            Samples = action.Effect.ResetsCondition(before.State) ? [] : before.Samples,
            OutOfRange = before.OutOfRange,
            Serial = renews ? work.Serial : before.Serial,
            Limits = fitted is null ? limits : LimitCounter.AllOf(part, type, at.Time),
        };
        var end = new CycleEnd(
            before.State.Cycle,
            action.Id,
            at.Time,
            at.Meter,
            before.CycleUsage,
            Failed: !before.State.Working,
            before.CycleReliabilityAt(at.Usage, type),
            before.State.Age,
            state.Age,
            before.State.HazardFactor,
            state.HazardFactor
        )
        {
            Serial = before.Serial,
            Removed = renews && before.Serial is not null ? PartOf(before, at.Time) : null,
            Fitted = fitted,
        };
        return (after, new Cycle(before.CycleStartedAt, before.Crossing, end));
    }

    public static ComponentState StateOf(PartState part) =>
        new()
        {
            Age = part.Age ?? 0,
            HazardFactor = part.HazardFactor ?? 1,
            Cycle = part.Cycle ?? 1,
        };

    private static PartState PartOf(TrackedComponent component, DateTimeOffset time) =>
        new(
            component.State.Age,
            component.State.HazardFactor,
            component.State.Cycle,
            LimitCounter.UsedBy(component, time)
        );
}
