using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>What a topic or a SenML name says that a value is about. It may leave any part open.</summary>
public sealed record ReadingSource(
    string? Asset = null,
    string? Component = null,
    string? Sensor = null,
    bool IsMeter = false
)
{
    public static ReadingSource None { get; } = new();

    /// <summary>Whether a bare number about it makes a fact.</summary>
    public bool IsWhole => Asset is not null && (IsMeter || Sensor is not null);

    /// <summary>
    /// The same, unless the asset's own sensor is called <c>meter</c>: a pattern that ends in <c>{sensor}</c> leaves
    /// no other name for the meter.
    /// </summary>
    public ReadingSource OrMeter() =>
        this is { Component: null, Sensor: "meter" } ? new ReadingSource(Asset, IsMeter: true) : this;

    /// <summary>
    /// Adds what a payload says. The two must agree, so that a broker's rules on who may publish where hold for facts
    /// too.
    /// </summary>
    public ReadingSource With(ReadingSource payload, JsonInput place)
    {
        return new ReadingSource(
            Agreed("asset", Asset, payload.Asset),
            Agreed("component", Component, payload.Component),
            Agreed("sensor", Sensor, payload.Sensor),
            IsMeter || payload.IsMeter
        );

        string? Agreed(string part, string? inTopic, string? inPayload) =>
            inTopic is not null && inPayload is not null && inTopic != inPayload
                ? throw place.Error(
                    $"names the {part} {Names.Quote(inPayload)}, but the topic names {Names.Quote(inTopic)}"
                )
                : inTopic ?? inPayload;
    }

    public Fact Reading(double value, DateTimeOffset time) =>
        IsMeter
            ? new Fact(Asset!, time, FactKind.Meter)
            {
                Meter = value,
                Component = Component,
                Sensor = Sensor,
            }
            : new Fact(Asset!, time, FactKind.Sensor)
            {
                Value = value,
                Component = Component,
                Sensor = Sensor,
            };
}

/// <summary>The present, for a reading that has no time of its own; null if the reading is to be passed over.</summary>
/// <exception cref="InputException">Readings must carry their time here.</exception>
public delegate DateTimeOffset? ArrivalTime(JsonInput reading);
