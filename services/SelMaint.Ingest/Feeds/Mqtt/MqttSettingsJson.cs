using System.Text.Json;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>Reads and checks an MQTT feed's settings.</summary>
internal static class MqttSettingsJson
{
    public static MqttSettings Read(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([.. BrokerSettingsJson.BrokerFields, "version", "clientId", "requireTime"]);
        var settings = new MqttSettings
        {
            Url = BrokerSettingsJson.UrlOf(input, guard, "mqtt", "ws"),
            Topics = TopicsOf(input.Required("topics")),
            Version = input.Optional("version") is { } version ? VersionOf(version) : MqttSettings.Version5,
            ClientId = input.Optional("clientId")?.Id(),
            RequireTime = input.Optional("requireTime")?.Boolean() ?? false,
        };
        return settings.Url.AbsolutePath is "" or "/" || settings.UsesWebSocket()
            ? BrokerSettingsJson.WithBrokerFields(settings, input)
            : throw input.Required("url").Error("must have no path; give topics");
    }

    private static string VersionOf(JsonInput field) =>
        (field.Kind is JsonValueKind.String or JsonValueKind.Number ? field.Element.ToString() : null) switch
        {
            "5" or "5.0" => MqttSettings.Version5,
            "3.1.1" => "3.1.1",
            _ => throw field.Error("must be \"3.1.1\" or \"5\""),
        };

    private static List<string> TopicsOf(JsonInput field)
    {
        var topics = MessageSettingsJson.PatternsOf(field, NamePattern.ForTopics)!;
        var patterns = topics.ConvertAll(NamePattern.ForTopics);
        foreach (var (index, pattern) in patterns.Index())
        {
            if (pattern.Text.StartsWith("$share/", StringComparison.Ordinal))
            {
                throw field.Error(
                    "must not hold a shared subscription: a feed has one reader, which takes every message"
                );
            }

            if (patterns.Take(index).FirstOrDefault(pattern.Overlaps) is { } earlier)
            {
                throw field.Error(
                    $"{Names.Quote(earlier.Text)} and {Names.Quote(pattern.Text)} can fit the same topic, "
                        + "which would then be read twice"
                );
            }
        }

        return topics;
    }
}
