using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Mappings;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>
/// Reads a gateway's payloads: a bare number, facts and readings (one, a list or JSON Lines), SenML, or what the feed's
/// mapping describes. A payload may leave out what its topic says.
/// </summary>
/// <param name="topics">Null if the source says nothing about a message.</param>
internal sealed class JsonPayloads(
    MessageSettings settings,
    IReadOnlyList<NamePattern>? topics,
    UntimedReadings untimed,
    FactReadOptions options
) : PayloadReader(untimed, options)
{
    private static readonly MappedReadings Unmapped = new(new PayloadMapping(), Presets.SensorsByName);

    private readonly Renaming? renaming = settings.Mapping is { } given ? new(given) : null;
    private MappedReadings? oneReading;
    private MappedReadings? severalReadings;

    protected override bool Ignores(string source) => settings.IgnoreTopics.Cover(source);

    protected override void Read(FeedMessage message, PayloadFindings found)
    {
        var topic = topics is null
            ? ReadingSource.None
            : topics.Select(pattern => pattern.Match(message.Source)).FirstOrDefault(match => match is not null)
                ?? throw new InputException("topic", "fits none of the feed's topics");
        foreach (var value in ValuesIn(message))
        {
            if (settings.Mapping is { } mapping && IsForMapping(value, mapping))
            {
                ReadingsOf(mapping, value, topic).Read(value, topic, found);
                continue;
            }

            var before = found.Facts.Count;
            ReadPlain(value, renaming?.Complete(topic) ?? topic, found);
            if (renaming is not null)
            {
                Rename(renaming, found, before, value);
            }
        }
    }

    private static bool IsForMapping(JsonInput value, PayloadMapping mapping) =>
        value.Kind is JsonValueKind.Object or JsonValueKind.Array
        && !ItemsOf(value).All(SingleFact.NamesItsKind)
        && !(mapping is { Preset: null, Value: null, Time: null, Quality: null } && SenmlPack.Resembles(value));

    private static bool IsOneFact(JsonInput item, ReadingSource topic) =>
        topic.IsMeter || topic.Sensor is not null || SingleFact.Resembles(item);

    private static void Rename(Renaming renaming, PayloadFindings found, int from, JsonInput place)
    {
        var renamed = found.Facts.Skip(from).Select(renaming.Apply).OfType<StatedFact>().ToList();
        renamed.ForEach(each => FactJson.Checked(each.Fact, place, found.Options));
        found.Facts.RemoveRange(from, found.Facts.Count - from);
        found.Facts.AddRange(renamed);
    }

    private static IEnumerable<JsonInput> ValuesIn(FeedMessage message)
    {
        try
        {
            return JsonText.Values(message.Payload);
        }
        catch (InputException) when (ForeignPayloads.Describe(message) is { } description)
        {
            throw new InputException("payload", description);
        }
    }

    private static IEnumerable<JsonInput> ItemsOf(JsonInput value) =>
        value.Kind == JsonValueKind.Array ? value.Items() : [value];

    private static void ReadPlain(JsonInput value, ReadingSource topic, PayloadFindings found)
    {
        if (value.Kind is not (JsonValueKind.Object or JsonValueKind.Array))
        {
            ReadBare(value, topic.OrMeter(), found);
            return;
        }

        if (SenmlPack.Resembles(value))
        {
            var pack = new SenmlPack(topic, found.ArrivalTime, found.Options);
            found.Facts.AddRange(pack.ReadEach(value));
            found.BadQuality += pack.BadQuality;
            return;
        }

        foreach (var item in ItemsOf(value))
        {
            if (topic.Sensor is { } sensor && !SingleFact.Resembles(item) && item.Optional(sensor) is not null)
            {
                // The topic is named after one of the sensors that the message holds.
                Unmapped.Read(item, topic with { Sensor = null }, found);
            }
            else if (IsOneFact(item, topic))
            {
                SingleFact.Read(item, topic, found);
            }
            else
            {
                Unmapped.Read(item, topic, found);
            }
        }
    }

    private static void ReadBare(JsonInput input, ReadingSource topic, PayloadFindings found)
    {
        // Otherwise "1 234" would be two readings.
        if (input.Path != "$")
        {
            throw input.Error("is one of several bare values; send one number, with a point and no separators");
        }

        var value = ReadingValue.Required(input, mayBeSwitch: !topic.IsMeter);
        if (!topic.IsWhole)
        {
            throw input.Error(
                "is a bare value, so its topic must name the asset and the sensor, or the asset and end in meter"
            );
        }

        if (found.ArrivalTime(input) is { } time)
        {
            found.Facts.Add(new(FactJson.Checked(topic.Reading(value, time), input, found.Options)));
        }
    }

    private MappedReadings ReadingsOf(PayloadMapping mapping, JsonInput value, ReadingSource topic) =>
        mapping is { Preset: null, Value: null } && IsOneFact(ItemsOf(value).First(), topic)
            ? oneReading ??= new(mapping, Presets.OneReading)
            : severalReadings ??= new(mapping, Presets.SensorsByName);
}
