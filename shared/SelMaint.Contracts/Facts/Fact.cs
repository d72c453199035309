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

    /// <summary>The asset leaves service for good.</summary>
    Retired = 6,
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

    /// <summary>A sample without one is for every component that weighs its sensor.</summary>
    public string? Component { get; init; }

    public string? Sensor { get; init; }

    public double? Value { get; init; }

    public string? Action { get; init; }

    /// <summary>For maintenance that renews: the serial number of the part that is fitted.</summary>
    public string? Serial { get; init; }

    /// <summary>For maintenance that renews: the state of the part that is fitted, if it is not new.</summary>
    public PartState? State { get; init; }

    /// <summary>The id of the mission that ended.</summary>
    public string? Mission { get; init; }

    /// <summary>What differs from the design's defaults in the break and the mission that follow.</summary>
    public NextMission? Next { get; init; }

    /// <summary>Takes back the fact that has this identity and content, whichever of the two arrives first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Retract { get; init; }

    /// <summary>
    /// Vouches for the reading and the sample of the fact that has this identity and content, so that they count
    /// however unlikely they are.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Confirm { get; init; }
}

/// <summary>What a used part brings with it. Whatever is left out is as on a new one.</summary>
/// <param name="Used">What it has consumed of its type's limits. By default its age in usage, and 0 in days.</param>
public sealed record PartState(
    double? Age = null,
    double? HazardFactor = null,
    int? Cycle = null,
    IReadOnlyDictionary<string, double>? Used = null
);
