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

    /// <summary>The components' own limits in usage or days. <see cref="Diagnosis.Limits"/> names them.</summary>
    HardLimit,
}

/// <summary>
/// Why a problem has no plan. Each remedy is enough by itself, and was tried: it is null if none was found.
/// </summary>
/// <param name="Binding">
/// The limits of which lifting any one would allow a plan; failing that, those that rule it out together.
/// </param>
/// <param name="Summary">The cause in one sentence, and one more for each of the first hard limits.</param>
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

    /// <summary>What the mission's days would have to be cut to.</summary>
    public double? MissionDays { get; init; }

    /// <summary>
    /// The hard limits that have a part in it, those that no action can meet first; at most 50. Null if none has.
    /// </summary>
    public IReadOnlyList<DueLimit>? Limits { get; init; }
}

/// <summary>
/// A hard limit that a component would pass in the next mission. The amounts are in the limit's unit.
/// </summary>
/// <param name="Limit">Its id.</param>
/// <param name="Mission">The most that the mission can add to what is used.</param>
public sealed record DueLimit(string Component, string Limit, double Used, double Allowed, double Mission)
{
    /// <summary><c>days</c>, or the problem's unit of usage if it names one.</summary>
    public string? Unit { get; init; }
}
