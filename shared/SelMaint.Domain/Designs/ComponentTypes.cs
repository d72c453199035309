using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Designs;

/// <summary>How the names in facts are looked up in a component's type.</summary>
public static class ComponentTypes
{
    /// <summary>
    /// The action by this id. Work counts as done even if the design offers it only for the other state.
    /// </summary>
    public static MaintenanceAction? FindAction(this ComponentType type, string id, bool working) =>
        type
            .Actions.Where(action => action.Id == id)
            .OrderByDescending(action => action.AppliesTo(working))
            .FirstOrDefault();

    public static bool HasAction(this ComponentType type, string id) => type.Actions.Any(action => action.Id == id);

    public static IReadOnlyList<string> ActionIds(this ComponentType type) =>
        [.. type.Actions.Select(action => action.Id).Distinct()];

    /// <summary>An action's id, with its state if the id stands twice and so for two effects.</summary>
    public static string NameInHistories(this ComponentType type, MaintenanceAction action) =>
        type.Actions.Count(other => other.Id == action.Id) == 1
            ? action.Id
            : $"{action.Id}[{(action.On == ActionTarget.Failed ? "failed" : "working")}]";

    /// <summary>
    /// The sensor's position among the covariates, or -1. Exports change the letter case of headers, so an exact match
    /// is preferred but not required.
    /// </summary>
    internal static int CovariateOf(this ComponentType type, string sensor)
    {
        var inAnyCase = -1;
        for (var i = 0; i < type.Covariates.Count; i++)
        {
            var known = type.Covariates[i].Sensor;
            if (known == sensor)
            {
                return i;
            }

            if (inAnyCase < 0 && string.Equals(known, sensor, StringComparison.OrdinalIgnoreCase))
            {
                inAnyCase = i;
            }
        }

        return inAnyCase;
    }
}
