using System.Diagnostics;
using SelMaint.Contracts.Facts;

namespace SelMaint.Domain.Facts;

/// <summary>Converts between the public format, one record for all kinds, and the type of each kind.</summary>
public static class FactMapping
{
    /// <exception cref="ArgumentException">The fact lacks a field that its kind needs.</exception>
    public static AssetFact ToDomain(this Fact fact) =>
        fact switch
        {
            { Kind: FactKind.Sensor, Component: { } component, Sensor: { } sensor, Value: { } value } =>
                new SensorReading(fact.Time, component, sensor, value, fact.Meter),
            { Kind: FactKind.Sensor, Sensor: { } sensor, Value: { } value } => new AssetSensorReading(
                fact.Time,
                sensor,
                value,
                fact.Meter
            ),
            { Kind: FactKind.Retired } => new Retirement(fact.Time, fact.Meter),
            { Kind: FactKind.Meter, Meter: { } reading } => new MeterReading(fact.Time, reading),
            { Kind: FactKind.MeterReplaced, Meter: { } first } => new MeterReplacement(
                fact.Time,
                first,
                fact.FinalMeter
            ),
            { Kind: FactKind.Failure, Component: { } component } => new ComponentFailure(
                fact.Time,
                component,
                fact.Meter
            ),
            { Kind: FactKind.Maintenance, Component: { } component, Action: { } action } => new MaintenanceDone(
                fact.Time,
                component,
                action,
                fact.Meter
            )
            {
                Serial = fact.Serial,
                Fitted = fact.State,
            },
            { Kind: FactKind.MissionEnded, Mission: { } mission } => new MissionEnd(
                fact.Time,
                mission,
                fact.Next,
                fact.Meter
            ),
            _ => throw new ArgumentException($"The {fact.Kind} fact at {fact.Time:u} is incomplete.", nameof(fact)),
        };

    public static Fact ToContract(this AssetFact fact, string asset)
    {
        var common = new Fact(asset, fact.Time, fact.Kind)
        {
            Meter = fact.Meter,
            Component = (fact as ComponentFact)?.Component,
        };
        return fact switch
        {
            MeterReading or ComponentFailure or Retirement => common,
            MeterReplacement replacement => common with { FinalMeter = replacement.FinalReading },
            SensorReading reading => common with { Sensor = reading.Sensor, Value = reading.Value },
            AssetSensorReading reading => common with { Sensor = reading.Sensor, Value = reading.Value },
            MaintenanceDone work => common with { Action = work.Action, Serial = work.Serial, State = work.Fitted },
            MissionEnd end => common with { Mission = end.Mission, Next = end.Next },
            _ => throw new UnreachableException(),
        };
    }
}
