using System.Text.Json.Serialization;
using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Messages;

/// <summary>
/// What is now known of those cycles of an asset's components that have, or had, reached their threshold.
/// </summary>
/// <param name="AssetVersion">
/// Rises with every change to the asset, so that the newer of two reports can be told.
/// </param>
[Message("selmaint.condition.changed.v1")]
public sealed record ConditionChanged(string Asset, long AssetVersion, IReadOnlyList<CycleCondition> Cycles)
{
    /// <summary>Whether only the rules have changed, with an upgrade, and not the facts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRestatement { get; init; }
}

/// <summary>The reports of one commit, so that a storm of alerts shares its messages as facts do.</summary>
[Message("selmaint.conditions.changed.v1")]
public sealed record ConditionsChanged(IReadOnlyList<ConditionChanged> Reports)
{
    /// <summary>Whoever handles them locks each asset, and a database has room for only some thousand locks.</summary>
    public const int MostReports = 250;
}

/// <param name="StartedAt">
/// When the maintenance that began the cycle was done; null for the cycle in progress at registration. Unlike the
/// cycle's number, it neither repeats after a renewal nor shifts when earlier work is reported late.
/// </param>
/// <param name="Crossing">Null if corrected facts show none, or no such cycle.</param>
/// <param name="Actions">The ids of all the actions of the component's type.</param>
public sealed record CycleCondition(
    string Component,
    DateTimeOffset? StartedAt,
    ThresholdCrossing? Crossing,
    DateTimeOffset? EndedAt,
    IReadOnlyList<string>? Actions = null
);

/// <summary>
/// The first meter reading of a cycle at which its reliability was at or below the policy's threshold.
/// </summary>
public sealed record ThresholdCrossing(
    int Cycle,
    DateTimeOffset Time,
    double Meter,
    double CycleReliability,
    double Threshold,
    Recommendation Recommend
)
{
    /// <summary>The id of the type's action that answers the recommendation. Null if the type has none.</summary>
    public string? Action { get; init; }
}
