using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning;

/// <summary>Which of its type's actions a component can get in the state that it is in.</summary>
public static class OfferedActions
{
    /// <summary>
    /// The ids of the actions that the planner may give the component, in the type's order: those for its side of
    /// failed or working, less those that scale with age if its age is 0. <see cref="Component.Allow"/> is not
    /// applied, and <see cref="Component.NoAction"/> is not listed.
    /// </summary>
    public static IReadOnlyList<string> For(Component component, ComponentType type)
    {
        ArgumentNullException.ThrowIfNull(component);
        ArgumentNullException.ThrowIfNull(type);
        return [.. type.Actions.Where(action => IsOffered(action, component.State)).Select(action => action.Id)];
    }

    /// <summary>Whether the action is offered in this state, and the component's <c>allow</c> permits it.</summary>
    internal static bool IsAllowed(MaintenanceAction action, ComponentState state, IReadOnlyList<string>? allow) =>
        IsOffered(action, state) && allow?.Contains(action.Id) != false;

    // The price of an action that scales with age is not defined at age 0.
    private static bool IsOffered(MaintenanceAction action, ComponentState state) =>
        action.AppliesTo(state.Working) && (state.Age > 0 || !action.ScaleWithAge);
}
