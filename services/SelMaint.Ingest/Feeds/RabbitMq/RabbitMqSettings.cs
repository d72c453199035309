using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Outbound;

namespace SelMaint.Ingest.Feeds.RabbitMq;

internal sealed record RabbitMqSettings : BrokerSettings
{
    /// <summary>Declared as a durable quorum queue if it does not exist.</summary>
    public required string Queue { get; init; }

    internal string VirtualHost => Url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(Url.AbsolutePath[1..]) : "/";

    public static RabbitMqSettings From(JsonInput input, OutboundGuard guard)
    {
        input.WithFields([.. BrokerFields, "queue"]);
        var url = UrlOf(input, "amqp", guard);
        var queue = input.Required("queue");
        return queue.Id().StartsWith("selmaint.", StringComparison.Ordinal)
            ? throw queue.Error("must not start with \"selmaint.\", as the queues between SelMaint's own services do")
            : WithBrokerFields(new RabbitMqSettings { Url = url, Queue = queue.Id() }, input);
    }

    public override FeedSettings Completed(FeedSettings? previous) =>
        Username is null ? throw new InputException("$.username", "is required")
        : Password is null
            ? throw new InputException("$.password", "is required, unless it is stored for this url and username")
        : base.Completed(previous);

    // AMQP has nothing by which to know a redelivered message again, so every fact must carry its time.
    public override PayloadReader Payloads(DateTimeOffset now) =>
        new JsonPayloads(topics: null, UntimedReadings.Refused, PayloadOptions(now));

    public override Task RunAsync(FeedRun run, CancellationToken stopping) =>
        new QueueSession(this, run).ReadAsync(stopping);
}
