using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Designs;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Fleet.Assets;

/// <summary>Reads how an asset started, and lays that over its design.</summary>
internal static class Registrations
{
    private static readonly NumberRange MeterRange = new("from 0 to 1e18", value => value is >= 0 and <= 1e18);

    public static string DesignIn(JsonInput input) =>
        input.WithFields("design", "meter", "components").Required("design").Id();

    public static Registration Read(JsonInput input, Design design)
    {
        var seen = new HashSet<string>();
        var components = (input.Optional("components")?.Items() ?? []).Select(item =>
            StartingStates.Read(item, design) is var state && seen.Add(state.Id)
                ? state
                : throw item.Required("id").Error("stands twice")
        );
        return new Registration(design.Id, input.Optional("meter")?.Number(MeterRange) ?? 0, [.. components]);
    }

    /// <summary>The design's components as this asset started with them.</summary>
    public static IReadOnlyList<Component> ComponentsUnder(this Registration registration, Design design)
    {
        if (registration.Components is null or [])
        {
            return design.Problem.Components;
        }

        var components = design.Problem.Components.ToArray();
        foreach (var start in registration.Components)
        {
            if (design.TryFind(start.Id, out var position))
            {
                components[position] = start.Over(components[position], design.TypeAt(position));
            }
        }

        return components;
    }
}

internal static class StartingStates
{
    public static StartingState Read(JsonInput input, Design design)
    {
        var id = input.WithFields(["id", "type", .. ProblemParts.StateFields]).Required("id").Id();
        if (!design.TryFind(id, out var position))
        {
            throw input
                .Required("id")
                .Error(Names.Unknown("component", id, design.Problem.Components.Select(component => component.Id)));
        }

        var given = ProblemParts.ReadState(input, design.Problem.Components[position], design.TypeAt(position));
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
        );

        T? IfGiven<T>(string field, T value)
            where T : struct => input.Optional(field) is null ? null : value;
    }

    public static Component Over(this StartingState start, Component component, ComponentType type)
    {
        var state = component.State;
        var age = start.Age ?? state.Age;

        // A later design may have dropped an action that was allowed.
        var allowed = start
            .Allow?.Where(id => id == Component.NoAction || type.Actions.Any(action => action.Id == id))
            .DefaultIfEmpty(Component.NoAction);
        return component with
        {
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
