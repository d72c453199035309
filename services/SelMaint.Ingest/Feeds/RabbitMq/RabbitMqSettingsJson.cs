using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.RabbitMq;

/// <summary>Reads and checks a RabbitMQ feed's settings.</summary>
internal static class RabbitMqSettingsJson
{
    public static RabbitMqSettings Read(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([.. BrokerSettingsJson.BrokerFields, "queue"]);
        var url = BrokerSettingsJson.UrlOf(input, "amqp", guard);
        var queue = input.Required("queue");
        return queue.Id().StartsWith("selmaint.", StringComparison.Ordinal)
            ? throw queue.Error("must not start with \"selmaint.\", as the queues between SelMaint's own services do")
            : BrokerSettingsJson.WithBrokerFields(new RabbitMqSettings { Url = url, Queue = queue.Id() }, input);
    }
}
