using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Horizons;

/// <summary>An action laid out for speed. The tests hold it against <see cref="MaintenanceAction.Apply"/>.</summary>
internal sealed class ActionModel(MaintenanceAction action, ComponentType type, double labourPerTime, BreakRoom room)
{
    // Keeps a history of any length from overflowing.
    private const double MostFactor = 1e100;

    private readonly double[] ageFactors = [.. action.Effect.AgeFactor];
    private readonly double[] hazardFactors = [.. action.Effect.HazardFactor];
    private readonly bool keepsEarlierAge = action.Effect.Reduces == AgeReduction.AgeSinceLastMaintenance;

    public MaintenanceAction Action => action;

    public bool Renews { get; } = action.Effect.Renews;

    /// <summary>With labour, and before any scaling with age.</summary>
    public double Price { get; } = action.Cost + (labourPerTime * action.Duration);

    public double LoadPerTime { get; } = room.LoadPerTime(action.Duration);

    /// <summary>Whether it resets each hard limit of the type.</summary>
    public bool[] Resets { get; } = [.. type.Limits.Select(limit => limit.IsResetBy(action))];

    public double AgeFactorIn(int cycle) => ageFactors[Math.Min(cycle, ageFactors.Length) - 1];

    public bool Meets(Recommendation alert, int cycle) =>
        Renews || (alert == Recommendation.Service && AgeFactorIn(cycle) < 1);

    public void ApplyTo(ref Part part)
    {
        if (Resets.Length > 0 && Resets.Contains(true))
        {
            part.Used = [.. part.Used.Select((amount, limit) => Resets[limit] ? 0 : amount)];
        }

        if (Renews)
        {
            part = new(0, 1, 1, 0, 1, true, part.Used);
        }
        else if (!action.Inspection)
        {
            var theta = AgeFactorIn(part.Cycle);
            if (theta < 1)
            {
                var kept = keepsEarlierAge ? part.Kept : 0;
                part.Age = kept + (theta * (part.Age - kept));
                part.Condition = 1;
                part.SinceService = 0;
            }

            var factor = part.Factor * hazardFactors[Math.Min(part.Cycle, hazardFactors.Length) - 1];
            part.Factor = double.MinNative(factor, MostFactor);
            part.Kept = part.Age;
            part.Cycle += part.Cycle < int.MaxValue ? 1 : 0;
            part.Working = true;
            part.CycleHazard = 0;
        }
    }
}
