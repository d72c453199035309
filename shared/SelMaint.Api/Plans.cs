using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Api;

/// <summary>The body of an approval, a rejection or an acknowledgement, which may be left out.</summary>
/// <param name="Note">Why, in up to 2,000 characters.</param>
public sealed record Decision(string? Note = null);

/// <summary>
/// Changes to one break's problem. They replace any earlier changes, so an empty request undoes those.
/// </summary>
/// <param name="Pin">For each component named, the action that it must get, or <c>none</c>.</param>
public sealed record ReplanRequest(IReadOnlyDictionary<string, string>? Pin = null, string? Note = null)
{
    /// <summary>Any of mission, break, objective, minReliability and budget.</summary>
    public NextMission Limits { get; init; } = new();

    /// <summary>For each component named, the actions that it must not get.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Forbid { get; init; }
}

/// <param name="Problem">With the changes made.</param>
public sealed record Preview(Problem Problem, PlanResult Result);

/// <summary>Asks for the plan of a break that no mission's end has called for.</summary>
/// <param name="At">A coming time, to which the asset's state is projected. Default: now.</param>
/// <param name="UsagePerDay">Until then. Default: the asset's rate over the 30 days before its last reading.</param>
/// <param name="Issue">Whether to begin the break now, so that its plan is stored and goes out like any other.</param>
public sealed record PlanRequest(DateTimeOffset? At = null, double? UsagePerDay = null, bool Issue = false)
{
    /// <summary>Any of mission, break, objective, minReliability and budget.</summary>
    public NextMission? Next { get; init; }
}

/// <param name="Meter">The reading that is expected then.</param>
/// <param name="UsagePerDay">The rate that was assumed. Absent if nothing had to be.</param>
/// <param name="Mission">If the break was begun: the id under which its plan is stored.</param>
public sealed record RequestedPlan(
    DateTimeOffset At,
    double Meter,
    Problem Problem,
    PlanResult Result,
    double? UsagePerDay = null,
    string? Mission = null
);
