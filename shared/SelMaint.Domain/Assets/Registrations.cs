using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Assets;

/// <summary>Reads how an asset started, and lays that over its design.</summary>
public static class Registrations
{
    private static readonly NumberRange MeterRange = new("from 0 to 1e18", value => value is >= 0 and <= 1e18);

    public static string DesignIn(JsonInput input) =>
        input.WithFields("design", "meter", "components").Required("design").Id();

    public static Registration Read(JsonInput input, Design design)
    {
        var seen = new HashSet<string>();
        var components = new List<StartingState>();
        foreach (var item in input.Optional("components")?.Items() ?? [])
        {
            var state = StartingStates.Read(item, design);
            components.Add(seen.Add(state.Id) ? state : throw item.Required("id").Error("stands twice"));
        }

        return new Registration(design.Id, input.Optional("meter")?.Number(MeterRange) ?? 0, components);
    }

    /// <summary>The design's components as this asset started with them.</summary>
    internal static IReadOnlyList<Component> ComponentsUnder(this Registration registration, Design design)
    {
        if (registration.Components is null or [])
        {
            return design.Components;
        }

        var components = design.Components.ToArray();
        foreach (var start in registration.Components)
        {
            if (design.TryFind(start.Id, out var position))
            {
                components[position] = start.Over(components[position], design.TypeAt(position));
            }
        }

        return components;
    }

    internal static bool SaysTheSameAs(this Registration one, Registration other) => AsJson(one) == AsJson(other);

    /// <summary>Whether the two differ at most in the design and in the actions allowed.</summary>
    internal static bool StartsLike(this Registration one, Registration other) =>
        StartOf(one).SaysTheSameAs(StartOf(other));

    private static string AsJson(Registration registration) =>
        JsonSerializer.Serialize(registration, ContractJson.Options);

    private static Registration StartOf(Registration registration)
    {
        var states = (registration.Components ?? [])
            .Select(state => state with { Allow = null })
            .Where(state => state != new StartingState(state.Id));
        return registration with { Design = "", Components = [.. states] };
    }
}
