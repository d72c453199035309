namespace SelMaint.Contracts.Results;

/// <summary>Something in a problem that can rule out every plan.</summary>
public enum Limit
{
    MinReliability,
    Budget,
    Break,

    /// <summary>
    /// Some component must get an action and none that it is allowed applies, or the system cannot work with those
    /// allowed.
    /// </summary>
    Allow,

    /// <summary>The system cannot get through the mission, whatever is done.</summary>
    Structure,
}

/// <summary>
/// Why a problem has no plan. Each remedy is enough by itself, and was tried: it is null if none was found.
/// </summary>
/// <param name="Binding">
/// The limits of which lifting any one would allow a plan; failing that, those that rule it out together.
/// </param>
/// <param name="Summary">The cause in one sentence.</param>
public sealed record Diagnosis(IReadOnlyList<Limit> Binding, string Summary)
{
    /// <summary>The most reliable plan within every limit but the least reliability.</summary>
    public PlanResult? BestPlan { get; init; }

    /// <summary>What would have to be added to the budget.</summary>
    public double? ExtraBudget { get; init; }

    /// <summary>What would have to be added to the break's duration.</summary>
    public double? ExtraTime { get; init; }

    /// <summary>What the mission's duration would have to be multiplied by.</summary>
    public double? MissionFactor { get; init; }
}
