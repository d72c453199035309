using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Horizons;

/// <summary>A component's state as a value, since learning passes through some hundred million of them.</summary>
/// <param name="Kept">The age that the last action left.</param>
/// <param name="Used">What it has consumed of each hard limit of its type. Never changed in place.</param>
internal record struct Part(
    double Age,
    double Factor,
    double Condition,
    double Kept,
    int Cycle,
    bool Working,
    double[] Used
)
{
    /// <summary>Gathered since its last action, for enforced alerts.</summary>
    public double CycleHazard { get; set; }

    /// <summary>The usage since an action last reduced its age.</summary>
    public double SinceService { get; set; }

    public readonly ComponentState State =>
        new()
        {
            Age = Age,
            HazardFactor = Factor,
            ConditionFactor = Condition,
            AgeAfterLastMaintenance = Kept,
            Cycle = Cycle,
            Working = Working,
        };

    public static Part Of(Component component, ComponentType type) =>
        new(
            component.State.Age,
            component.State.HazardFactor,
            component.State.ConditionFactor,
            component.State.AgeAfterLastMaintenance,
            component.State.Cycle,
            component.State.Working,
            [.. type.Limits.Select(limit => limit.UsedBy(component))]
        );
}
