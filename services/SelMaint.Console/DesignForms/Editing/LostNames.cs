using SelMaint.Contracts.Problems;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>Stored facts and registrations keep their names, whatever a design becomes.</summary>
internal static class LostNames
{
    /// <summary>What a fact or a registration could name under the one design and cannot under the other.</summary>
    public static List<string> Between(Problem before, Problem after)
    {
        var typesAfter = after.Components.ToDictionary(component => component.Id, component => component.Type);
        var components = before.Components.ToLookup(component => typesAfter.ContainsKey(component.Id));
        var ofTypes = components[true]
            .Select(component => (Before: component.Type, After: typesAfter[component.Id]))
            .Distinct()
            .SelectMany(type => NamesOf(before.Types[type.Before]).Except(NamesOf(after.Types[type.After])));
        return [.. components[false].Select(component => $"the component {component.Id}"), .. ofTypes.Distinct()];
    }

    private static IEnumerable<string> NamesOf(ComponentType type) =>
        [
            .. type.Actions.Select(action => $"the action {action.Id}"),
            .. type.Covariates.Select(covariate => $"the sensor {covariate.Sensor}"),
            .. type.Limits.Select(limit => $"the limit {limit.Id}"),
        ];
}
