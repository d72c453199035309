namespace SelMaint.Contracts.Results;

/// <summary>The best reliability against the budget.</summary>
/// <param name="Points">
/// A plan for each budget, the lowest first. If there is no plan at any budget, the one result that says so.
/// </param>
public sealed record FrontResult(IReadOnlyList<PlanResult> Points);
