using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Policies;
using SelMaint.Contracts.Problems.Json;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Contracts.Problems;

/// <summary>
/// What a type's threshold and cycles are to make best: the availability or, given costs, the cost per unit of usage.
/// </summary>
/// <param name="Service">
/// The id of the action that ends every cycle but the last. Null if the type is only ever replaced.
/// </param>
public sealed record PolicyGoal(string? Service, Outlays? Durations, Outlays? Costs, int? MaxCycles = null)
{
    internal static PolicyGoal Read(JsonInput input, ComponentType type)
    {
        input.WithFields("service", "durations", "costs", "maxCycles");
        if (type is { Lifetime: PerMissionLifetime } or { PropagatedLifetime: not null })
        {
            throw input.Error(
                "needs a type with one lifetime that wears with usage: not perMission, and no propagatedLifetime"
            );
        }

        var (durations, costs) = PolicyFile.ReadGoal(input);
        return new PolicyGoal(
            ReadService(input, type),
            durations,
            costs,
            input.Optional("maxCycles")?.WholeNumber(1, PolicyModel.CycleLimit)
        );
    }

    /// <summary>What the optimiser is to solve for a type that has this goal.</summary>
    public PolicyModel ModelFor(ComponentType type)
    {
        var service = type.Actions.FirstOrDefault(action => action.Id == Service && action.AppliesTo(working: true));
        var model = new PolicyModel(type.Lifetime, service?.Effect ?? new MaintenanceEffect())
        {
            Durations = Durations,
            Costs = Costs,
        };
        return model with { MaxCycles = service is null ? 1 : MaxCycles ?? model.MaxCycles };
    }

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteIfGiven("service", Service, JsonWriting.Text);
        json.WriteIfGiven("durations", Durations, PolicyFile.WriteOutlays);
        json.WriteIfGiven("costs", Costs, PolicyFile.WriteOutlays);
        json.WriteUnless("maxCycles", MaxCycles, null);
        json.WriteEndObject();
    }

    private static string? ReadService(JsonInput input, ComponentType type)
    {
        var offered = type
            .Actions.Where(action => action.AppliesTo(working: true) && !action.Effect.Renews && !action.Inspection)
            .ToList();
        if (input.Optional("service") is { } named)
        {
            var id = named.Id();
            return offered.Exists(action => action.Id == id)
                ? id
                : throw named.Error(
                    type.Actions.Any(action => action.Id == id)
                        ? "must be an action on working components that does not renew, and is no inspection"
                        : Names.Unknown("action", id, offered.Select(action => action.Id))
                );
        }

        var services = offered
            .Where(action => action.Effect.AgeFactor.Any(factor => factor < 1))
            .Select(action => action.Id)
            .ToList();
        return services.Count <= 1
            ? services.FirstOrDefault()
            : throw input.Error(
                $"needs \"service\", to say which of {string.Join(", ", services.Select(Names.Quote))} is done "
                    + "at the threshold"
            );
    }
}
