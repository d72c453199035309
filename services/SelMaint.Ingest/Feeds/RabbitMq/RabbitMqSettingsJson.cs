using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.RabbitMq;

/// <summary>Reads and checks a RabbitMQ feed's settings.</summary>
internal static class RabbitMqSettingsJson
{
    public static RabbitMqSettings Read(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([.. BrokerSettingsJson.BrokerFields, "queue"]);
        var url = BrokerSettingsJson.UrlOf(input, guard, "amqp");
        var queue = input.Required("queue");
        var settings = new RabbitMqSettings
        {
            Url = url,
            Queue = queue.Id(),
            Topics = MessageSettingsJson.PatternsOf(input.Optional("topics"), NamePattern.ForTags),
        };
        return queue.Id().StartsWith("selmaint.", StringComparison.Ordinal)
            ? throw queue.Error("must not start with \"selmaint.\", as the queues between SelMaint's own services do")
            : BrokerSettingsJson.WithBrokerFields(settings, input);
    }
}
