using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace SelMaint.Contracts.Results;

/// <summary>Whether a plan is still the one to follow for its break.</summary>
public enum PlanStanding
{
    Current,

    /// <summary>A later revision has taken its place.</summary>
    Superseded,

    /// <summary>The end of its mission was retracted.</summary>
    Withdrawn,
}

/// <summary>The result issued for the break after one mission of one asset.</summary>
public sealed record Plan : PlanResult
{
    public Plan()
    {
    }

    [SetsRequiredMembers]
    internal Plan(PlanResult result)
        : base(result)
    {
    }

    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public string Asset { get; init; } = "";

    /// <summary>The id of the mission that ended.</summary>
    [JsonPropertyOrder(-1)]
    public string Mission { get; init; } = "";

    /// <summary>With the asset, this names the break: all revisions share it.</summary>
    [JsonPropertyOrder(-1)]
    public DateTimeOffset MissionEndedAt { get; init; }

    /// <summary>1, and one more each time that late facts change the work to be done.</summary>
    [JsonPropertyOrder(-1)]
    public int Revision { get; init; }

    [JsonPropertyOrder(-1)]
    public PlanStanding Standing { get; init; }

    [JsonPropertyOrder(-1)]
    public string Design { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public long DesignVersion { get; init; }

    [JsonPropertyOrder(-1)]
    public DateTimeOffset IssuedAt { get; init; }

    /// <summary>When late facts last changed its figures without changing its work.</summary>
    [JsonPropertyOrder(-1)]
    public DateTimeOffset? RecomputedAt { get; init; }
}
