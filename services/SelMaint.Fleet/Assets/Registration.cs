using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Designs;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Fleet.Assets;

/// <summary>What an asset is and how it started.</summary>
/// <param name="Meter">Its reading at the start.</param>
/// <param name="Components">The starting states that differ from the design's.</param>
internal sealed record Registration(string Design, double Meter = 0, IReadOnlyList<StartingState>? Components = null)
{
    private static readonly NumberRange MeterRange = new("from 0 to 1e18", value => value is >= 0 and <= 1e18);

    public static string DesignIn(JsonInput input) =>
        input.WithFields("design", "meter", "components").Required("design").Id();

    public static Registration Read(JsonInput input, Design design)
    {
        var seen = new HashSet<string>();
        var components = (input.Optional("components")?.Items() ?? []).Select(item =>
            StartingState.Read(item, design) is var state && seen.Add(state.Id)
                ? state
                : throw item.Required("id").Error("stands twice")
        );
        return new Registration(design.Id, input.Optional("meter")?.Number(MeterRange) ?? 0, [.. components]);
    }

    /// <summary>The design's components as this asset started with them.</summary>
    public IReadOnlyList<Component> ComponentsUnder(Design design)
    {
        if (Components is null or [])
        {
            return design.Problem.Components;
        }

        var components = design.Problem.Components.ToArray();
        foreach (var start in Components)
        {
            if (design.TryFind(start.Id, out var position))
            {
                components[position] = start.Over(components[position], design.TypeAt(position));
            }
        }

        return components;
    }
}

/// <summary>Only what was given is kept, so the rest follows the design from version to version.</summary>
internal sealed record StartingState(
    string Id,
    double? Age = null,
    bool? Working = null,
    double? HazardFactor = null,
    double? ConditionFactor = null,
    int? Cycle = null,
    double? AgeAfterLastMaintenance = null,
    IReadOnlyList<string>? Allow = null
)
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

    public Component Over(Component component, ComponentType type)
    {
        var state = component.State;
        var age = Age ?? state.Age;

        // A later design may have dropped an action that was allowed.
        var allowed = Allow
            ?.Where(id => id == Component.NoAction || type.Actions.Any(action => action.Id == id))
            .DefaultIfEmpty(Component.NoAction);
        return component with
        {
            Allow = allowed?.ToList() ?? component.Allow,
            State = new ComponentState
            {
                Age = age,
                Working = Working ?? state.Working,
                HazardFactor = HazardFactor ?? state.HazardFactor,
                ConditionFactor = ConditionFactor ?? state.ConditionFactor,
                Cycle = Cycle ?? state.Cycle,
                AgeAfterLastMaintenance = Math.Min(age, AgeAfterLastMaintenance ?? state.AgeAfterLastMaintenance),
            },
        };
    }
}
