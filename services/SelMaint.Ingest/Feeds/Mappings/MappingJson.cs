using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>Reads and checks a feed's mapping.</summary>
internal static class MappingJson
{
    private const int MaxPathLength = 500;
    private const int MaxGoodQualities = 100;

    private static readonly string[] Fields =
    [
        "preset",
        "value",
        "time",
        "asset",
        "component",
        "sensor",
        "name",
        "names",
        "quality",
        "good",
        "unit",
        "assets",
        "components",
        "sensors",
        "units",
        "ignore",
    ];

    /// <param name="input">An object, or the name of a preset.</param>
    public static PayloadMapping Read(JsonInput input)
    {
        if (input.Kind == JsonValueKind.String)
        {
            return new PayloadMapping { Preset = PresetOf(input) };
        }

        input.WithFields(Fields);
        var mapping = new PayloadMapping
        {
            Preset = input.Optional("preset") is { } preset ? PresetOf(preset) : null,
            Value = PathOf(input.Optional("value")),
            Time = PathOf(input.Optional("time")),
            Asset = PathOrConstant(input.Optional("asset")),
            Component = PathOrConstant(input.Optional("component")),
            Sensor = PathOrConstant(input.Optional("sensor")),
            Name = PathOf(input.Optional("name")),
            Names = MessageSettingsJson.PatternsOf(input.Optional("names"), NamePattern.ForTags),
            Quality = PathOf(input.Optional("quality")),
            Good = input.Optional("good")?.Items(1, MaxGoodQualities).Select(item => item.Element.ToString()).ToList(),
            Unit = PathOrConstant(input.Optional("unit")),
            Assets = FeedSettingsJson.IdsOf(input.Optional("assets")),
            Components = FeedSettingsJson.IdsOf(input.Optional("components")),
            Sensors = FeedSettingsJson.IdsOf(input.Optional("sensors")),
            Units = FeedSettingsJson.IdsOf(input.Optional("units")),
            Ignore = MessageSettingsJson.PatternsOf(input.Optional("ignore"), NamePattern.ForTags),
        };
        return mapping switch
        {
            { Value: "" or [.., '~'] } => throw input.Required("value").Error("must be the path of the values"),
            { Name: [_, ..], Names: null, Preset: null or MappingPreset.Telegraf or MappingPreset.ThingsBoard } =>
                throw input.Required("name").Error("needs names too, the patterns that take it apart"),
            _ => mapping,
        };
    }

    // People write a product's name as its maker does, such as Node-RED or Signal K.
    private static MappingPreset PresetOf(JsonInput field)
    {
        var letters = string.Concat(field.Text().Where(char.IsAsciiLetter));
        return Enum.TryParse<MappingPreset>(letters, ignoreCase: true, out var preset)
            ? preset
            : field.Choice<MappingPreset>();
    }

    private static string? PathOf(JsonInput? field) =>
        field?.Text().Trim() switch
        {
            null => null,
            "" => "",
            { Length: > MaxPathLength } => throw field.Error($"must be at most {MaxPathLength} characters long"),
            var path => MappingPath.FaultIn(path) is { } fault ? throw field.Error(fault) : path,
        };

    private static string? PathOrConstant(JsonInput? field) =>
        field?.Text().Trim() is null or "" or ['$', ..] ? PathOf(field) : field.Id();
}
