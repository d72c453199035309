using System.Text.Json.Serialization;
using SelMaint.Contracts.Problems;

namespace SelMaint.Contracts.Facts;

/// <summary>The kinds of fact, in the order in which they apply at one instant. The numbers are stored.</summary>
public enum FactKind
{
    MeterReplaced = 0,
    Meter = 1,
    Sensor = 2,
    Failure = 3,
    Maintenance = 4,
    MissionEnded = 5,
}

/// <summary>
/// Something that happened to an asset. Its identity is (asset, time, kind, component, sensor); the rest is its
/// content.
/// </summary>
public sealed record Fact(string Asset, DateTimeOffset Time, FactKind Kind)
{
    /// <summary>The asset's usage reading. For a replaced meter, the first reading of the new one.</summary>
    public double? Meter { get; init; }

    /// <summary>The last reading of a meter that was replaced, if known.</summary>
    public double? FinalMeter { get; init; }

    public string? Component { get; init; }

    public string? Sensor { get; init; }

    public double? Value { get; init; }

    public string? Action { get; init; }

    /// <summary>The id of the mission that ended.</summary>
    public string? Mission { get; init; }

    /// <summary>What differs from the design's defaults in the break and the mission that follow.</summary>
    public NextMission? Next { get; init; }

    /// <summary>Takes back the fact that has this identity and content, whichever of the two arrives first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Retract { get; init; }
}
