using System.Text.Json;
using System.Text.Json.Serialization;
using SelMaint.Contracts;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Facts;

public sealed record MeterReading(DateTimeOffset Time, double Reading) : AssetFact(FactKind.Meter, Time, Reading);

/// <param name="FirstReading">Of the new meter.</param>
/// <param name="FinalReading">Of the old one, if it is known.</param>
public sealed record MeterReplacement(DateTimeOffset Time, double FirstReading, double? FinalReading = null)
    : AssetFact(FactKind.MeterReplaced, Time, FirstReading)
{
    private protected override int CompareDetails(AssetFact other) =>
        CompareReadings(FinalReading, ((MeterReplacement)other).FinalReading);
}

/// <param name="Next">What differs from the design in the break and the mission that follow.</param>
public sealed record MissionEnd(DateTimeOffset Time, string Mission, NextMission? Next = null, double? Meter = null)
    : AssetFact(FactKind.MissionEnded, Time, Meter)
{
    private string? NextAsJson => Next is null ? null : JsonSerializer.Serialize(Next, ContractJson.Options);

    private protected override int CompareDetails(AssetFact other)
    {
        var theirs = (MissionEnd)other;
        var order = string.CompareOrdinal(Mission, theirs.Mission);
        return order != 0 ? order : string.CompareOrdinal(NextAsJson, theirs.NextAsJson);
    }
}

/// <summary>The asset leaves service.</summary>
public sealed record Retirement(DateTimeOffset Time, double? Meter = null) : AssetFact(FactKind.Retired, Time, Meter);

/// <summary>
/// A sample for every component that weighs its sensor. At one instant a component's own comes after it.
/// </summary>
public sealed record AssetSensorReading(DateTimeOffset Time, string Sensor, double Value, double? Meter = null)
    : AssetFact(FactKind.Sensor, Time, Meter)
{
    private protected override int CompareSubject(AssetFact other) =>
        other is AssetSensorReading theirs ? string.CompareOrdinal(Sensor, theirs.Sensor) : -1;

    private protected override int CompareDetails(AssetFact other) =>
        Value.CompareTo(((AssetSensorReading)other).Value);
}

/// <summary>A fact about one component. These may travel to the process that tracks it.</summary>
[JsonDerivedType(typeof(SensorReading), "sensor")]
[JsonDerivedType(typeof(ComponentFailure), "failure")]
[JsonDerivedType(typeof(MaintenanceDone), "maintenance")]
public abstract record ComponentFact(FactKind Kind, DateTimeOffset Time, string Component, double? Meter)
    : AssetFact(Kind, Time, Meter)
{
    private protected override int CompareSubject(AssetFact other) =>
        string.CompareOrdinal(Component, ((ComponentFact)other).Component);
}

public sealed record SensorReading(
    DateTimeOffset Time,
    string Component,
    string Sensor,
    double Value,
    double? Meter = null
) : ComponentFact(FactKind.Sensor, Time, Component, Meter)
{
    private protected override int CompareSubject(AssetFact other)
    {
        if (other is not SensorReading theirs)
        {
            return 1;
        }

        var order = string.CompareOrdinal(Component, theirs.Component);
        return order != 0 ? order : string.CompareOrdinal(Sensor, theirs.Sensor);
    }

    private protected override int CompareDetails(AssetFact other) => Value.CompareTo(((SensorReading)other).Value);
}

public sealed record ComponentFailure(DateTimeOffset Time, string Component, double? Meter = null)
    : ComponentFact(FactKind.Failure, Time, Component, Meter);

public sealed record MaintenanceDone(DateTimeOffset Time, string Component, string Action, double? Meter = null)
    : ComponentFact(FactKind.Maintenance, Time, Component, Meter)
{
    /// <summary>Of the part that a renewal fits.</summary>
    public string? Serial { get; init; }

    /// <summary>Of that part, if it is not new.</summary>
    public PartState? Fitted { get; init; }

    internal bool DescribesPart => Serial is not null || Fitted is not null;

    // The limits are sorted, so that the order in which a sender wrote them makes no other fact.
    private string FittedAsJson =>
        JsonSerializer.Serialize(
            Fitted is null
                ? null
                : Fitted with
                {
                    Used = Fitted.Used?.OrderBy(each => each.Key, StringComparer.Ordinal).ToDictionary(),
                },
            ContractJson.Options
        );

    private protected override int CompareDetails(AssetFact other)
    {
        var theirs = (MaintenanceDone)other;
        var order = string.CompareOrdinal(Action, theirs.Action);

        // One that describes its part says more, and so goes first.
        order = order != 0 ? order : theirs.DescribesPart.CompareTo(DescribesPart);
        order = order != 0 ? order : string.CompareOrdinal(Serial, theirs.Serial);
        return order != 0 ? order : string.CompareOrdinal(FittedAsJson, theirs.FittedAsJson);
    }
}
