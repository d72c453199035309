using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Api;

/// <summary>The body of an approval or a rejection, which may be left out.</summary>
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
