using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Mappings;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>Reads and checks the settings that say how a gateway's messages are read.</summary>
internal static class MessageSettingsJson
{
    public const int MaxIgnoredTopics = 1_000;

    public static readonly string[] Fields =
    [
        .. FeedSettingsJson.CommonFields,
        "topics",
        "ignoreTopics",
        "mapping",
        "senmlNames",
        "senmlIgnore",
    ];

    private const int MaxPatterns = 50;
    private const int MaxTopicLength = 1_000;

    /// <summary>One pattern, or a list of them.</summary>
    public static List<string>? PatternsOf(JsonInput? field, Func<string, NamePattern> parse)
    {
        if (field is null)
        {
            return null;
        }

        var items = OneOrMany(field).Take(MaxPatterns + 1).ToList();
        return items.Count is 0 or > MaxPatterns
            ? throw field.Error($"must hold from 1 to {MaxPatterns} patterns")
            : items.ConvertAll(item => parse(item.Text()).Fault is { } fault ? throw item.Error(fault) : item.Text());
    }

    public static string TopicOf(JsonInput field) =>
        field.Text() is { Length: > 0 and <= MaxTopicLength } topic
            ? topic
            : throw field.Error($"must be from 1 to {MaxTopicLength:N0} characters long");

    public static TSettings WithMessageFields<TSettings>(TSettings settings, JsonInput input)
        where TSettings : MessageSettings =>
        settings with
        {
            Mapping = input.Optional("mapping") is { } mapping ? MappingJson.Read(mapping) : null,
            IgnoreTopics = input.Optional("ignoreTopics") is { } ignored ? IgnoredTopicsOf(ignored) : null,
            SenmlNames = PatternsOf(input.Optional("senmlNames"), NamePattern.ForSenml),
            SenmlIgnore = PatternsOf(input.Optional("senmlIgnore"), NamePattern.ForSenml),
        };

    private static IEnumerable<JsonInput> OneOrMany(JsonInput field) =>
        field.Kind == JsonValueKind.String ? [field] : field.Items();

    private static List<string> IgnoredTopicsOf(JsonInput field) =>
        OneOrMany(field).Skip(MaxIgnoredTopics).Any()
            ? throw field.Error($"may hold at most {MaxIgnoredTopics:N0} topics; a + stands for any one level")
            : [.. OneOrMany(field).Select(TopicOf)];
}
