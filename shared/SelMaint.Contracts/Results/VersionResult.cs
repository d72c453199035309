namespace SelMaint.Contracts.Results;

/// <summary>A plan, held against another version of its problem.</summary>
public sealed record VersionResult
{
    /// <summary>What the version is called, such as its file.</summary>
    public string? Name { get; init; }

    /// <summary>What the plan achieves if this version is true.</summary>
    public required double Reliability { get; init; }

    /// <summary>Null where the system cannot work under the plan.</summary>
    public double? LogReliability { get; init; }

    /// <summary>
    /// What the plan costs here. Null if it cannot be carried out here, or leaves the system unable to work.
    /// </summary>
    public double? Cost { get; init; }

    /// <summary>
    /// Whether the plan meets every limit of this version. Null if that could not be settled in time.
    /// </summary>
    public bool? MeetsLimits { get; init; }

    /// <summary>
    /// The most reliable plan under this version for the same money: its budget if the problem is for the most
    /// reliability, and otherwise what the plan costs.
    /// </summary>
    public required PlanResult Best { get; init; }

    /// <summary>This version's own cheapest or quickest plan, if the problem asks for one of those.</summary>
    public PlanResult? Own { get; init; }
}
