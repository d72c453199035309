using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems.Json;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Contracts.Problems;

/// <summary>
/// Reads the parts of a problem file that other files have too. Each refuses with an <see cref="InputException"/>.
/// </summary>
public static class ProblemParts
{
    /// <summary>The fields that <see cref="ReadState"/> reads.</summary>
    public static IReadOnlyList<string> StateFields { get; } = Array.AsReadOnly(ComponentJson.StateFields);

    public static Lifetime ReadLifetime(JsonInput input) => LifetimeJson.Read(input);

    public static IReadOnlyList<Covariate> ReadCovariates(JsonInput list) => ComponentTypeJson.ReadCovariates(list);

    /// <summary>Reads what an action does, from an object that may have other fields too.</summary>
    public static MaintenanceEffect ReadEffect(JsonInput input) => ComponentTypeJson.ReadEffect(input);

    /// <summary>The component with those of the <see cref="StateFields"/> that the object has.</summary>
    public static Component ReadState(JsonInput input, Component component, ComponentType type) =>
        ComponentJson.Overlay(input, component, type);
}
