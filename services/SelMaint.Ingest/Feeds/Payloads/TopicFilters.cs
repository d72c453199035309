using MQTTnet;

namespace SelMaint.Ingest.Feeds.Payloads;

internal static class TopicFilters
{
    /// <summary>Whether the topic or routing key is one of these, or fits one of them as an MQTT filter.</summary>
    public static bool Cover(this IEnumerable<string>? filters, string topic) =>
        filters?.Any(filter =>
            filter == topic || MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch
        ) == true;
}
