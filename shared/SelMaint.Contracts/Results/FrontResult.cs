namespace SelMaint.Contracts.Results;

/// <summary>The best reliability against the budget.</summary>
/// <param name="Points">
/// A plan for each budget, the lowest first. If there is no plan at any budget, the one result that says so.
/// </param>
public sealed record FrontResult(IReadOnlyList<PlanResult> Points)
{
    /// <summary>Where every efficient plan was asked for: whether it is proved that these are all of them.</summary>
    public bool? Complete { get; init; }
}
