using System.Text.Json.Serialization;

namespace SelMaint.Contracts.Api;

/// <summary>What an asset is and how it started.</summary>
/// <param name="Meter">Its reading at the start.</param>
/// <param name="Components">The starting states that differ from the design's.</param>
public sealed record Registration(string Design, double Meter = 0, IReadOnlyList<StartingState>? Components = null);

/// <summary>Only what was given is kept, so the rest follows the design from version to version.</summary>
public sealed record StartingState(
    string Id,
    double? Age = null,
    bool? Working = null,
    double? HazardFactor = null,
    double? ConditionFactor = null,
    int? Cycle = null,
    double? AgeAfterLastMaintenance = null,
    IReadOnlyList<string>? Allow = null
);

public sealed record AssetEntry(string Id, string Design, long DesignVersion);

/// <param name="MissionReliability">Of the design's mission, with no maintenance first.</param>
public sealed record AssetStatus(
    string Id,
    string Design,
    long DesignVersion,
    string RegisteredBy,
    DateTimeOffset RegisteredAt,
    double Meter,
    DateTimeOffset? LastFactAt,
    long WaitingFacts,
    long SetAsideFacts,
    double MissionReliability,
    IReadOnlyList<ComponentStatus> Components
);

/// <param name="UsageToThreshold">
/// 0 once it is reached; null if the component is failed, has no policy or would never reach it.
/// </param>
/// <param name="Sensors">The latest value of each sensor that bears on the hazard.</param>
public sealed record ComponentStatus(
    string Id,
    string Type,
    double Age,
    bool Working,
    double HazardFactor,
    double ConditionFactor,
    int Cycle,
    double AgeAfterLastMaintenance,
    double CycleReliability,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? UsageToThreshold,
    Dictionary<string, double> Sensors
);

/// <summary>A finished cycle, and what the action that ended it did.</summary>
/// <param name="Usage">How long the component ran in this cycle.</param>
/// <param name="Failed">Whether it was failed when the action was done.</param>
public sealed record CycleEnd(
    int Cycle,
    string Action,
    DateTimeOffset Time,
    double Meter,
    double Usage,
    bool Failed,
    double CycleReliability,
    double AgeBefore,
    double AgeAfter,
    double HazardFactorBefore,
    double HazardFactorAfter
);
