using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Model;

/// <summary>What a component's <c>allow</c> and its hard limits together leave open at one break.</summary>
/// <param name="Due">The limits that it would pass if it ran the mission without a reset.</param>
/// <param name="MissionFitsAfterReset">False if the mission is longer than the whole of some limit.</param>
internal readonly record struct Leeway(Component Component, HardLimit[] Due, bool MissionFitsAfterReset)
{
    /// <summary>Whether it would pass a limit as it stands. One that is failed does not run.</summary>
    public bool MustBeReset => Due.Length > 0 && Component.State.Working;

    public bool MayBeLeftAlone => !MustBeReset && Component.Allow?.Contains(Component.NoAction) != false;

    public bool Permits(MaintenanceAction action)
    {
        // An inspection gains nothing over leaving the component alone.
        var isNeedless = action.Inspection && MayBeLeftAlone;
        return !isNeedless
            && OfferedActions.IsAllowed(action, Component.State, Component.Allow)
            && (!BindsAfter(action) || (MissionFitsAfterReset && ResetsAllDue(action)));
    }

    /// <summary>Whether some limit is due, and the component works after the action.</summary>
    public bool BindsAfter(MaintenanceAction action) =>
        Due.Length > 0 && (Component.State.Working || !action.Inspection);

    private bool ResetsAllDue(MaintenanceAction action) => Array.TrueForAll(Due, limit => limit.IsResetBy(action));
}
