namespace SelMaint.Contracts.Problems;

/// <summary>
/// The most that a working component may run between resets, whatever its reliability. It has exactly one of
/// <see cref="Usage"/> and <see cref="Days"/>.
/// </summary>
/// <param name="Id">Unique among a type's limits.</param>
public sealed record HardLimit(string Id)
{
    public double? Usage { get; init; }

    /// <summary>Calendar days.</summary>
    public double? Days { get; init; }

    /// <summary>The ids of the actions that reset it. Any renewal does so too.</summary>
    public IReadOnlyList<string> ResetBy { get; init; } = [];

    /// <summary>How far ahead a fleet gives notice, in the limit's own unit. Solving ignores it.</summary>
    public double? WarnAhead { get; init; }

    public bool IsResetBy(MaintenanceAction action) => action.Effect.Renews || ResetBy.Contains(action.Id);

    /// <summary>What the component has consumed. Unless it says, that is its age in usage and 0 in days.</summary>
    public double UsedBy(Component component)
    {
        if (component.Used is { } stated && stated.TryGetValue(Id, out var used))
        {
            return used;
        }

        return Usage is null ? 0 : component.State.Age;
    }
}
