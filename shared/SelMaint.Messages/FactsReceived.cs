using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using SelMaint.Contracts.Facts;

namespace SelMaint.Contracts.Messages;

/// <summary>Ingest has validated these facts and answered for their keeping.</summary>
/// <param name="SentBy">The caller or feed that they came from.</param>
[Message("selmaint.facts.received.v1")]
public sealed record FactsReceived(
    string SentBy,
    [property: JsonConverter(typeof(CompactFactsConverter))] IReadOnlyList<Fact> Facts
)
{
    /// <summary>
    /// For maintenance that came as a report on a plan or an alert: when that break began, or that alert arose.
    /// </summary>
    public DateTimeOffset? ReportsWorkSince { get; init; }
}

/// <summary>
/// Most facts are samples that share the asset and time of the fact before. Those are written as
/// <c>[component, sensor, value]</c>, a fifth of the size, with the meter as a fourth value if they carry one.
/// </summary>
internal sealed class CompactFactsConverter : JsonConverter<IReadOnlyList<Fact>>
{
    public override IReadOnlyList<Fact> Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        var whole = (JsonTypeInfo<Fact>)options.GetTypeInfo(typeof(Fact));
        var facts =
            reader.TokenType == JsonTokenType.StartArray
                ? new List<Fact>()
                : throw new JsonException("The facts must be a list.");
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            facts.Add(
                reader.TokenType == JsonTokenType.StartArray && facts is [.., var before]
                    ? ReadSample(ref reader, before)
                    : JsonSerializer.Deserialize(ref reader, whole) ?? throw new JsonException("A fact is null.")
            );
        }

        return facts;
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<Fact> value, JsonSerializerOptions options)
    {
        var whole = (JsonTypeInfo<Fact>)options.GetTypeInfo(typeof(Fact));
        writer.WriteStartArray();
        Fact? before = null;
        foreach (var fact in value)
        {
            if (
                fact is { Kind: FactKind.Sensor, Retract: false, Confirm: false, Value: { } sample }
                && fact.Time == before?.Time
                && fact.Asset == before.Asset
            )
            {
                writer.WriteStartArray();
                writer.WriteStringValue(fact.Component);
                writer.WriteStringValue(fact.Sensor);
                writer.WriteNumberValue(sample);
                if (fact.Meter is { } meter)
                {
                    writer.WriteNumberValue(meter);
                }

                writer.WriteEndArray();
            }
            else
            {
                JsonSerializer.Serialize(writer, fact, whole);
            }

            before = fact;
        }

        writer.WriteEndArray();
    }

    private static Fact ReadSample(ref Utf8JsonReader reader, Fact before)
    {
        var component = reader.Read() ? reader.GetString() : null;
        var sensor =
            reader.Read() && before.Sensor is not null && reader.ValueTextEquals(before.Sensor)
                ? before.Sensor
                : reader.GetString();
        var value = reader.Read() ? reader.GetDouble() : 0;
        double? meter = reader.Read() && reader.TokenType == JsonTokenType.Number ? reader.GetDouble() : null;
        return (meter is null || reader.Read()) && reader.TokenType == JsonTokenType.EndArray
            ? new Fact(before.Asset, before.Time, FactKind.Sensor)
            {
                Component = component,
                Sensor = sensor,
                Value = value,
                Meter = meter,
            }
            : throw new JsonException("A sample has too many values.");
    }
}
