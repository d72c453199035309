namespace SelMaint.Console.Api;

// The fleet service's answers, as far as the pages use them. /openapi/v1.json describes each field.

public sealed record AssetRisk(string Asset, string Design, bool Outdated, Assessment? Assessment);

public sealed record Assessment(
    double MissionReliability,
    double? MinReliability,
    double Meter,
    DateTimeOffset? LastFactAt,
    int Components,
    int Failed,
    int PastThreshold
);

internal sealed record RiskSummary(long Assets, long BelowTarget, long Outdated);

internal sealed record AssetStatus(
    string Id,
    string Design,
    long DesignVersion,
    double Meter,
    DateTimeOffset? LastFactAt,
    long WaitingFacts,
    long SetAsideFacts,
    double MissionReliability,
    IReadOnlyList<ComponentStatus> Components
);

public sealed record ComponentStatus(
    string Id,
    string Type,
    double Age,
    bool Working,
    double HazardFactor,
    double ConditionFactor,
    int Cycle,
    double CycleReliability,
    double? UsageToThreshold
);

internal sealed record FinishedCycle(
    int Cycle,
    string Action,
    DateTimeOffset Time,
    double Usage,
    bool Failed,
    double CycleReliability,
    double AgeBefore,
    double AgeAfter,
    double HazardFactorBefore,
    double HazardFactorAfter
);

public sealed record Curve(
    IReadOnlyList<CurvePoint> Points,
    IReadOnlyList<CurvePoint> Forecast,
    IReadOnlyList<CurveEvent> Events,
    IReadOnlyList<SensorCurve> Sensors,
    DateTimeOffset? Since,
    double? UsagePerDay,
    DateTimeOffset? ThresholdExpectedAt
);

public sealed record CurvePoint(double Usage, double CycleReliability, double? HazardRate);

public sealed record CurveEvent(double Usage, double CycleReliability, string? Action);

public sealed record SensorCurve(string Sensor, IReadOnlyList<CurveSample> Samples);

public sealed record CurveSample(double Usage, DateTimeOffset Time, double Value);

internal sealed record StoredFact(Contracts.Facts.Fact Fact, string? Reason, string? Detail, string SentBy);

internal sealed record Receipt(int Accepted);
