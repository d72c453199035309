using System.Collections.Immutable;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Console.Plans;

/// <summary>A person's changes to one break's problem, as they are being made.</summary>
public sealed record PlanChanges(
    NextMission Limits,
    ImmutableSortedDictionary<string, string> Pin,
    ImmutableSortedDictionary<string, ImmutableArray<string>> Forbid,
    string? Note = null
)
{
    internal static PlanChanges None { get; } =
        new(
            new(),
            ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal),
            ImmutableSortedDictionary.Create<string, ImmutableArray<string>>(StringComparer.Ordinal)
        );

    /// <summary>A re-plan replaces the changes before it, so the next starts from those that still hold.</summary>
    internal static PlanChanges In(Plan plan) =>
        plan.Replan is not { } replan
            ? None
            : new(
                replan.Limits,
                None.Pin.AddRange(replan.Pin).RemoveRange(replan.Unpinned ?? []),
                None.Forbid.AddRange(
                    replan.Forbid?.Select(each => KeyValuePair.Create(each.Key, each.Value.ToImmutableArray())) ?? []
                )
            );

    internal ReplanRequest ToRequest() =>
        new(Pin, Note)
        {
            Limits = Limits,
            Forbid = Forbid.ToDictionary(each => each.Key, each => (IReadOnlyList<string>)each.Value),
        };

    internal PlanChanges WithLimits(Func<NextMission, NextMission> change) => this with { Limits = change(Limits) };

    /// <param name="inForce">The problem as it stands, whose break is kept in all else.</param>
    internal PlanChanges WithBreak(Problem inForce, Func<MaintenanceBreak, MaintenanceBreak> change) =>
        WithLimits(limits => limits with { Break = change(limits.Break ?? inForce.Break ?? new()) });

    internal PlanChanges WithBreakOf(double? duration, Problem inForce) =>
        WithBreak(inForce, pause => pause with { Duration = duration is { } known ? new FixedDuration(known) : null });

    internal PlanChanges WithMissionOf(double? duration, Problem inForce) =>
        WithLimits(limits =>
            limits with
            {
                Mission = duration is { } known ? inForce.Mission with { Duration = new FixedDuration(known) } : null,
            }
        );

    internal PlanChanges Pinning(string component, string action) =>
        Freeing(component) with
        {
            Pin = Pin.SetItem(component, action),
        };

    internal PlanChanges Forbidding(string component, string action) =>
        this with
        {
            Pin = Pin.Remove(component),
            Forbid = Forbid.SetItem(component, [.. Forbid.GetValueOrDefault(component, []).Union([action])]),
        };

    internal PlanChanges Freeing(string component) =>
        this with
        {
            Pin = Pin.Remove(component),
            Forbid = Forbid.Remove(component),
        };
}
