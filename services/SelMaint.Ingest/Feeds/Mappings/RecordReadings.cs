using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>Makes facts of the values that one layout selects in one record.</summary>
internal sealed class RecordReadings(
    MessagePart record,
    Layout layout,
    Preset preset,
    Renaming renaming,
    ReadingSource topic,
    PayloadFindings found
)
{
    private readonly MappedField time = new("time", layout.Fields.Time, layout, record);
    private readonly MappedField asset = new("asset", layout.Fields.Asset, layout, record);
    private readonly MappedField component = new("component", layout.Fields.Component, layout, record);
    private readonly MappedField sensor = new("sensor", layout.Fields.Sensor, layout, record);
    private readonly MappedField name = new("name", layout.Fields.Name, layout, record);
    private readonly MappedField quality = new("quality", layout.Fields.Quality, layout, record);
    private readonly MappedField unit = new("unit", layout.Fields.Unit, layout, record);
    private readonly HashSet<MessagePart> knownToHaveNoTime = [];

    /// <returns>Whether the value is a reading, be it one that is ignored, bad or of unknown age.</returns>
    public bool Read(MessagePart value)
    {
        if (DescribesOthers(value))
        {
            return false;
        }

        var tag = name.TextFor(value) is { Length: > 0 } given ? given : null;
        var theirSensor = sensor.TextFor(value);
        if (renaming.Ignores(tag) || renaming.Ignores(theirSensor))
        {
            return true;
        }

        if (QualityOf(value) is { } flag && !ReadingQuality.IsGood(flag, layout.Fields.Good))
        {
            found.BadQuality++;
            return true;
        }

        if (ReadingValue.In(value.Input) is not { } number)
        {
            PassOver(value.Input);
            return false;
        }

        var inTag = tag is null ? ReadingSource.None : TakeApart(tag, value.Input);
        var theirs = new ReadingSource(
            asset.TextFor(value) ?? inTag.Asset,
            component.TextFor(value) ?? inTag.Component,
            theirSensor ?? (inTag.IsMeter ? Renaming.Meter : inTag.Sensor)
        );
        if (renaming.Ignores(theirs.Sensor ?? topic.Sensor))
        {
            return true;
        }

        var subject = SubjectOf(renaming.Ours(theirs, tag), value.Input);
        number = subject.IsMeter ? ReadingValue.Required(value.Input, mayBeSwitch: false) : number;
        if (TimeOf(value, subject) is { } instant)
        {
            var fact = subject.Reading(number, instant);
            found.Facts.Add(
                FactRules.FaultIn(fact, found.Options) is var (field, cause)
                    ? throw value.Input.Error($"its {field} {cause}")
                    : new(fact, UnitOf(value, subject, tag))
            );
        }

        return true;
    }

    // A wildcard selects the time, the asset and the like along with the readings that they describe.
    private bool DescribesOthers(MessagePart value)
    {
        if (time.Is(value) || asset.Is(value) || component.Is(value) || quality.Is(value) || unit.Is(value))
        {
            return true;
        }

        if (!IsNamedAfterSensor(value))
        {
            return false;
        }

        var usual = value.Parent!.Usual(holdsSeveral: true);
        var place = value.Input.Path;
        return (time.IsUnstated && usual.Time?.Path == place)
            || (quality.IsUnstated && usual.Quality?.Path == place)
            || usual.Unit?.Path == place;
    }

    private bool IsNamedAfterSensor(MessagePart value) =>
        sensor.GivesName && value.Name is not null && sensor.TextFor(value) == value.Name;

    /// <summary>The usual fields of each object that the value stands in, from the nearest outwards.</summary>
    private IEnumerable<UsualFields> Around(MessagePart value) =>
        value.Ancestors.Select(owner => owner.Usual(holdsSeveral: owner != value.Parent || IsNamedAfterSensor(value)));

    private JsonInput? QualityOf(MessagePart value) =>
        quality.IsUnstated
            ? Around(value).Select(usual => usual.Quality).FirstOrDefault(flag => flag is not null)
            : quality.InputFor(value);

    private string? UnitOf(MessagePart value, ReadingSource subject, string? tag) =>
        (unit.IsUnstated ? Around(value).FirstOrDefault()?.Unit?.Text() : unit.TextFor(value))
        ?? renaming.UnitOf(subject)
        ?? (tag is null ? null : preset.UnitOf(tag));

    private DateTimeOffset? TimeOf(MessagePart value, ReadingSource subject)
    {
        if (layout.Fields.Time is { Length: > 0 } path)
        {
            var stated = time.InputFor(value) ?? throw value.Input.Error($"has no time at {path}");
            return ReadingTime.Read(stated, found.Times);
        }

        if (
            time.IsUnstated
            && Around(value).Select(usual => usual.Time).FirstOrDefault(own => own is not null) is { } own
        )
        {
            return ReadingTime.Read(own, found.Times);
        }

        if (time.IsUnstated)
        {
            // Among sensors that stand under their names, any could be the time under a name of the gateway's own.
            var isSurelyReading = subject.IsMeter || !IsNamedAfterSensor(value);
            RequireNoTimeNear(value, isSurelyReading ? value.Input.Path : null);
        }

        return found.ArrivalTime(value.Input);
    }

    // Each object that the value stands in is searched, but not its lists, whose other items have times of their own.
    private void RequireNoTimeNear(MessagePart value, string? reading)
    {
        var objects = value.Ancestors.Where(owner => owner.Input.Kind == JsonValueKind.Object);
        foreach (var owner in objects.Where(knownToHaveNoTime.Add))
        {
            ReadingTime.RequireNoneIn(owner.Input, reading);
        }
    }

    private ReadingSource SubjectOf(ReadingSource named, JsonInput place)
    {
        var inTopic = renaming.Ours(topic);
        var isMeter =
            named.Sensor == Renaming.Meter
            || (named.Sensor is null && inTopic.Sensor == Renaming.Meter && topic.Sensor != Renaming.Meter);
        var subject = isMeter
            ? new ReadingSource(inTopic.Asset, IsMeter: true).With(new(named.Asset), place)
            : inTopic.With(named, place).OrMeter();
        if (!subject.IsWhole)
        {
            var missing = subject.Asset is null ? "asset" : "sensor";
            throw place.Error($"has no {missing}; name it in the feed's topics, or in its mapping");
        }

        return subject;
    }

    private ReadingSource TakeApart(string tag, JsonInput place) =>
        layout.Names.Select(pattern => pattern.Match(tag)).FirstOrDefault(match => match is not null)
        ?? throw place.Error(
            $"its name {Names.Quote(tag)} fits none of the mapping's names: "
                + string.Join(", ", layout.Names.Select(pattern => pattern.Text))
        );

    private void PassOver(JsonInput value)
    {
        if (preset.RefusesNested && value.Kind is JsonValueKind.Object or JsonValueKind.Array)
        {
            throw value.Error("may hold readings; give the feed a mapping, or one of its presets, to say where");
        }

        found.PassOver(value);
    }
}
