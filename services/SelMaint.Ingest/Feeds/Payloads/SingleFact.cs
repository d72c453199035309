using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>
/// Reads an object that is one fact. A reading may have the fields that gateways add: a unit, a quality, its time and
/// value under other names, and labels. Any other kind of fact is read strictly.
/// </summary>
internal static class SingleFact
{
    // An object that has none of these is a set of sensors, each under its name.
    private static readonly string[] TellingFields =
    [
        "kind",
        "value",
        "v",
        "sensor",
        "action",
        "mission",
        "next",
        "finalMeter",
        "retract",
        "confirm",
    ];

    private static readonly string[] ReadingFields =
    [
        "asset",
        "time",
        "kind",
        "meter",
        "component",
        "sensor",
        "value",
        "retract",
        "confirm",
    ];

    public static bool Resembles(JsonInput input) => TellingFields.Any(field => input.Optional(field) is not null);

    /// <summary>Whether it is a fact in SelMaint's own form, which no mapping applies to.</summary>
    public static bool NamesItsKind(JsonInput input) =>
        input.Kind == JsonValueKind.Object
        && input.Optional("kind") is not null
        && input.Entries().All(field => FactRules.Fields.Contains(field.Id));

    public static void Read(JsonInput input, ReadingSource topic, PayloadFindings found)
    {
        var stated = input.Optional("kind")?.Choice<FactKind>();
        var named = new ReadingSource(
            input.Optional("asset")?.Text(),
            input.Optional("component")?.Text(),
            input.Optional("sensor")?.Text()
        );
        var isSample = named.Component is not null || named.Sensor is not null || stated == FactKind.Sensor;
        var subject = (isSample ? topic : topic.OrMeter()).With(named, input);
        if (stated is null or FactKind.Sensor or FactKind.Meter)
        {
            ReadReading(input, subject, stated, found);
            return;
        }

        input.WithFields(FactRules.Fields);
        var start = Start(input, subject, FactJson.TimeOf(input.Required("time"), found.Times), stated.Value);
        found.Facts.Add(new(FactJson.Checked(FactJson.Fill(start, input), input, found.Options)));
    }

    private static void ReadReading(JsonInput input, ReadingSource subject, FactKind? stated, PayloadFindings found)
    {
        var quality = ReadingQuality.FieldIn(input);
        if (quality is not null && !ReadingQuality.IsGood(quality))
        {
            found.BadQuality++;
            return;
        }

        var value = input.Optional("value") ?? input.Optional("v");
        var meter = input.Optional("meter");
        var ownTime = ReadingTime.FieldIn(input);
        var unit = ReadingValue.UnitFieldIn(input);
        var kind = stated ?? KindOf(subject, value, meter);
        RefuseOtherFields(input, [value, ownTime, unit, quality], mayHaveLabels: stated is null && kind is not null);

        // A reading that a publisher repeats does no harm, but a retraction or a confirmation would miss its fact.
        var retract = input.Optional("retract")?.Boolean() ?? false;
        var confirm = input.Optional("confirm")?.Boolean() ?? false;
        ownTime ??= retract || confirm ? input.Required("time") : null;
        if (ownTime is null)
        {
            string?[] ids = [.. ReadingFields.Select(field => input.Optional(field)?.Path)];
            ReadingTime.RequireNoneIn(input, [value?.Path, .. ids]);
        }

        kind ??= input.Required("kind").Choice<FactKind>();
        if ((ownTime is null ? found.ArrivalTime(input) : ReadingTime.Read(ownTime, found.Times)) is not { } time)
        {
            return;
        }

        if (subject.IsMeter && kind == FactKind.Meter && meter is null)
        {
            meter = value;
            value = null;
        }

        var fact = Start(input, subject, time, kind.Value) with
        {
            Meter = meter is null ? null : ReadingValue.Required(meter, mayBeSwitch: false),
            Value = value is null ? null : ReadingValue.Required(value),
            Retract = retract,
            Confirm = confirm,
        };
        found.Facts.Add(new(FactJson.Checked(fact, input, found.Options), unit?.Text()));
    }

    private static FactKind? KindOf(ReadingSource subject, JsonInput? value, JsonInput? meter) =>
        subject switch
        {
            { IsMeter: true } when (value ?? meter) is not null => FactKind.Meter,
            { Sensor: not null } when value is not null => FactKind.Sensor,
            { Component: null } when meter is not null => FactKind.Meter,
            _ => null,
        };

    // A label cannot change what a value means, but a number such as a scale could. Beside SenML's v, any is ignored.
    private static void RefuseOtherFields(JsonInput input, JsonInput?[] understood, bool mayHaveLabels)
    {
        foreach (var (name, field) in input.Entries())
        {
            var isLabel = field.Kind is JsonValueKind.String or JsonValueKind.Null || input.Optional("v") is not null;
            var isKnown = ReadingFields.Contains(name) || name == "$schema";
            if (isKnown || Array.Exists(understood, each => each?.Path == field.Path))
            {
                continue;
            }

            if (FactRules.Fields.Contains(name) && field.Kind != JsonValueKind.Null)
            {
                throw field.Error("does not belong in a reading; another fact must say its kind");
            }

            if (!(isLabel && mayHaveLabels) && !FactRules.Fields.Contains(name))
            {
                throw field.Error($"{Names.Unknown("field", name, ReadingFields)} (a mapping reads any payload)");
            }
        }
    }

    private static Fact Start(JsonInput input, ReadingSource subject, DateTimeOffset time, FactKind kind) =>
        new(subject.Asset ?? input.Required("asset").Text(), time, kind)
        {
            Component = FactRules.HasComponent(kind) ? subject.Component : input.Optional("component")?.Text(),
            Sensor = kind == FactKind.Sensor ? subject.Sensor : input.Optional("sensor")?.Text(),
        };
}
