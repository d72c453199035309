using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Assets;

/// <summary>Reads how a component started, and lays that over its design.</summary>
internal static class StartingStates
{
    public static StartingState Read(JsonInput input, Design design)
    {
        var id = input.WithFields(["id", "type", "serial", .. ProblemParts.StateFields]).Required("id").Id();
        if (!design.TryFind(id, out var position))
        {
            throw input
                .Required("id")
                .Error(Names.Unknown("component", id, design.Components.Select(component => component.Id)));
        }

        var given = ProblemParts.ReadState(input, design.Components[position], design.TypeAt(position));
        if (input.Optional("type") is { } type && type.Id() != given.Type)
        {
            throw type.Error(
                $"must be {Names.Quote(given.Type)}, as in the design; a component of another type takes another design"
            );
        }

        return new StartingState(
            id,
            IfGiven("age", given.State.Age),
            IfGiven("working", given.State.Working),
            IfGiven("hazardFactor", given.State.HazardFactor),
            IfGiven("conditionFactor", given.State.ConditionFactor),
            IfGiven("cycle", given.State.Cycle),
            IfGiven("ageAfterLastMaintenance", given.State.AgeAfterLastMaintenance),
            input.Optional("allow") is null ? null : given.Allow
        )
        {
            Used = input.Optional("used")?.Entries().ToDictionary(entry => entry.Id, entry => given.Used![entry.Id]),
            Serial = input.Optional("serial")?.Id(),
        };

        T? IfGiven<T>(string field, T value)
            where T : struct => input.Optional(field) is null ? null : value;
    }

    public static Component Over(this StartingState start, Component component, ComponentType type)
    {
        var state = component.State;
        var age = start.Age ?? state.Age;

        // A later design may have dropped an action that was allowed.
        var allowed = start
            .Allow?.Where(id => id == Component.NoAction || type.HasAction(id))
            .DefaultIfEmpty(Component.NoAction);
        var used = (start.Used ?? Enumerable.Empty<KeyValuePair<string, double>>()).UnionBy(
            component.Used ?? new Dictionary<string, double>(),
            each => each.Key
        );
        return component with
        {
            Used = start.Used is null ? component.Used : used.ToDictionary(),
            Allow = allowed?.ToList() ?? component.Allow,
            State = new ComponentState
            {
                Age = age,
                Working = start.Working ?? state.Working,
                HazardFactor = start.HazardFactor ?? state.HazardFactor,
                ConditionFactor = start.ConditionFactor ?? state.ConditionFactor,
                Cycle = start.Cycle ?? state.Cycle,
                AgeAfterLastMaintenance = Math.Min(age, start.AgeAfterLastMaintenance ?? state.AgeAfterLastMaintenance),
            },
        };
    }
}
