namespace SelMaint.Reliability.Fitting;

/// <summary>The models that were fitted to one set of data.</summary>
/// <param name="Fits">Best first, by AICc. Those with too few data to have one come last, by AIC.</param>
/// <param name="NotFitted">The families that have no fit, and why.</param>
/// <param name="Warnings">What to know before trusting the best fit, and anything that was done to the data.</param>
public sealed record FitReport(
    DataSummary Data,
    IReadOnlyList<FittedModel> Fits,
    IReadOnlyList<UnfittedFamily> NotFitted,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>
    /// Whether the failure rates by age show the best fit's shape of hazard, and no fit with another comes close.
    /// </summary>
    public bool IsHazardShapeSettled { get; init; }
}

public sealed record UnfittedFamily(LifetimeFamily Family, string Reason);

/// <param name="Lives">
/// The risk intervals of usage that ended in a failure or in the end of observation: the n of AICc.
/// </param>
/// <param name="OldestAge">The greatest age in the data. For histories, the greatest usage between renewals.</param>
public sealed record DataSummary(long Lives, long Failures, double OldestAge);

/// <summary>A value with its 95 % confidence interval. An end is null where the data do not bound it.</summary>
public sealed record Estimate(double Value, double? Lower, double? Upper);
