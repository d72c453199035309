namespace SelMaint.Reliability.Maintenance;

/// <summary>The part of a component's age that an action reduces.</summary>
public enum AgeReduction
{
    /// <summary>All of it (Kijima's type II).</summary>
    Age,

    /// <summary>Only what was gathered since the action before (Kijima's type I).</summary>
    AgeSinceLastMaintenance,
}

/// <summary>
/// What an action does to a component under the hybrid hazard model. The defaults are a minimal repair.
/// </summary>
public sealed record MaintenanceEffect
{
    private static readonly ComponentState AsNew = new();

    /// <summary>Whether the component is as good as new afterwards, whatever the factors say.</summary>
    public bool Renews { get; init; }

    /// <summary>θ, from 0 to 1, for each cycle that the action may end. The last value repeats.</summary>
    public IReadOnlyList<double> AgeFactor { get; init; } = [1];

    /// <summary>ξ, more than 0, for each cycle that the action may end. The last value repeats.</summary>
    public IReadOnlyList<double> HazardFactor { get; init; } = [1];

    public AgeReduction Reduces { get; init; }

    public double AgeFactorIn(int cycle) => AgeFactor[Math.Min(cycle, AgeFactor.Count) - 1];

    public double HazardFactorIn(int cycle) => HazardFactor[Math.Min(cycle, HazardFactor.Count) - 1];

    /// <summary>
    /// Whether the action does more than a minimal repair, so that earlier sensor readings no longer count.
    /// </summary>
    public bool ResetsCondition(ComponentState before) => Renews || AgeFactorIn(before.Cycle) < 1;

    /// <summary>The state that the action leaves. The component works afterwards.</summary>
    public ComponentState Apply(ComponentState before)
    {
        if (Renews)
        {
            return AsNew;
        }

        var theta = AgeFactorIn(before.Cycle);
        var kept = Reduces == AgeReduction.Age ? 0 : before.AgeAfterLastMaintenance;
        var age = theta == 1 ? before.Age : kept + (theta * (before.Age - kept));
        return new ComponentState
        {
            Age = age,
            AgeAfterLastMaintenance = age,

            // However long the history, the state stays one that a problem file can hold.
            HazardFactor = Math.Clamp(
                before.HazardFactor * HazardFactorIn(before.Cycle),
                double.Epsilon,
                double.MaxValue
            ),
            ConditionFactor = theta < 1 ? 1 : before.ConditionFactor,
            Cycle = before.Cycle == int.MaxValue ? before.Cycle : before.Cycle + 1,
        };
    }
}
