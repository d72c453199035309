namespace SelMaint.Contracts.Results;

/// <summary>A component has come within the warning of one of its hard limits.</summary>
/// <param name="Limit">The limit's id.</param>
/// <param name="InDays">Whether the amounts are calendar days rather than usage.</param>
/// <param name="Left">Below 0 if it has been passed.</param>
/// <param name="DueAt">When it runs out, where the calendar decides that.</param>
public sealed record LimitNotice(
    string Id,
    string Asset,
    string Component,
    string Limit,
    bool InDays,
    double Allowed,
    double Left,
    DateTimeOffset? DueAt = null
);
