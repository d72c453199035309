using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Values;

namespace SelMaint.Ingest.Feeds.Brokers;

/// <summary>
/// Reads a broker's payloads: facts (one, a list or JSON Lines), SenML, or a bare number. A fact may leave out what its
/// topic says.
/// </summary>
/// <param name="topics">Null if the source says nothing about a message.</param>
internal sealed class JsonPayloads(IReadOnlyList<NamePattern>? topics, UntimedReadings untimed, FactReadOptions options)
    : PayloadReader(untimed)
{
    protected override IReadOnlyList<Fact> FactsIn(FeedMessage message, ArrivalTime arrivalTime)
    {
        var topic = topics is null
            ? ReadingSource.None
            : topics.Select(pattern => pattern.Match(message.Source)).FirstOrDefault(match => match is not null)
                ?? throw new InputException("topic", "fits none of the feed's topics");
        var times = new TimeText(options.Table);
        return [.. JsonText.Values(message.Payload).SelectMany(FactsIn)];

        IEnumerable<Fact> FactsIn(JsonInput value) =>
            value.Kind switch
            {
                _ when SenmlPack.Resembles(value) => new SenmlPack(topic, arrivalTime, options).Read(value),
                JsonValueKind.Array => value
                    .Items()
                    .Select(item => ReadFact(item, topic, arrivalTime, times))
                    .OfType<Fact>(),
                JsonValueKind.Object => ReadFact(value, topic, arrivalTime, times) is { } fact ? [fact] : [],

                // Otherwise "1 234" would be two readings.
                _ when value.Path != "$" => throw value.Error(
                    "is one of several bare values; send one number, with a point and no separators"
                ),
                _ => ReadBare(value, topic.OrMeter(), arrivalTime) is { } reading ? [reading] : [],
            };
    }

    private static FactKind KindOf(JsonInput input, ReadingSource subject) =>
        input.Optional("kind")?.Choice<FactKind>()
        ?? subject switch
        {
            { IsMeter: true } => FactKind.Meter,
            { Sensor: not null } when input.Optional("value") is not null => FactKind.Sensor,
            { Component: null } when input.Optional("meter") is not null => FactKind.Meter,
            _ => input.Required("kind").Choice<FactKind>(),
        };

    private Fact? ReadBare(JsonInput input, ReadingSource topic, ArrivalTime arrivalTime)
    {
        var isSwitch = input.Kind is JsonValueKind.True or JsonValueKind.False && !topic.IsMeter;
        var value = isSwitch ? (input.Boolean() ? 1 : 0) : input.Number(NumberRange.Any);
        return !topic.IsWhole
                ? throw input.Error(
                    "is a bare value, so its topic must name the asset and the sensor, "
                        + "or the asset and end in meter"
                )
            : arrivalTime(input) is { } time ? FactJson.Checked(topic.Reading(value, time), input, options)
            : null;
    }

    private Fact? ReadFact(JsonInput input, ReadingSource topic, ArrivalTime arrivalTime, TimeText times)
    {
        input.WithFields(FactRules.Fields);
        var named = new ReadingSource(
            input.Optional("asset")?.Text(),
            input.Optional("component")?.Text(),
            input.Optional("sensor")?.Text()
        );
        var isSample = named.Component is not null || named.Sensor is not null;
        var place = isSample || input.Optional("kind")?.Choice<FactKind>() == FactKind.Sensor ? topic : topic.OrMeter();
        var subject = place.With(named, input);
        var asset = subject.Asset ?? input.Required("asset").Text();
        var kind = KindOf(input, subject);

        // A reading that a publisher repeats does no harm. Maintenance would count twice, and a retraction or a
        // confirmation would miss its fact.
        var isCopy = input.Optional("retract")?.Boolean() == true || input.Optional("confirm")?.Boolean() == true;
        var mayBeUntimed = kind is FactKind.Sensor or FactKind.Meter && !isCopy;
        if (
            (
                mayBeUntimed && input.Optional("time") is null
                    ? arrivalTime(input)
                    : FactJson.TimeOf(input.Required("time"), times)
            )
            is not { } time
        )
        {
            return null;
        }

        var start = new Fact(asset, time, kind)
        {
            Component = FactRules.HasComponent(kind) ? subject.Component : null,
            Sensor = kind == FactKind.Sensor ? subject.Sensor : null,
        };
        var fact = FactJson.Fill(start, input);
        var isMeterAsValue = place.IsMeter && fact is { Kind: FactKind.Meter, Meter: null };
        return FactJson.Checked(isMeterAsValue ? fact with { Meter = fact.Value, Value = null } : fact, input, options);
    }
}
