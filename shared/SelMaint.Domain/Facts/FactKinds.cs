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
        var theirs = (SensorReading)other;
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
    private protected override int CompareDetails(AssetFact other) =>
        string.CompareOrdinal(Action, ((MaintenanceDone)other).Action);
}
