using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace SelMaint.Testing;

public sealed record ReceivedEvent(
    string RoutingKey,
    string? MessageId,
    string? ContentType,
    string? TraceParent,
    JsonNode Body
)
{
    public long Timestamp { get; } = System.Diagnostics.Stopwatch.GetTimestamp();
}

/// <summary>What a program in any language would do: bind a queue of its own and read plain JSON.</summary>
public sealed class OutsideConsumer(IConnection connection, IChannel channel) : IAsyncDisposable
{
    public IChannel Channel => channel;

    public ConcurrentQueue<ReceivedEvent> Events { get; } = new();

    public static async Task<OutsideConsumer> ConnectAsync(Uri broker)
    {
        var connection = await new ConnectionFactory { Uri = broker }.CreateConnectionAsync();
        var outside = new OutsideConsumer(connection, await connection.CreateChannelAsync());
        var queue = await outside.Channel.QueueDeclareAsync();
        await outside.Channel.QueueBindAsync(queue, "selmaint.events", "selmaint.*.*.v1");
        var consumer = new AsyncEventingBasicConsumer(outside.Channel);
        consumer.ReceivedAsync += (_, message) =>
        {
            var properties = message.BasicProperties;
            var traceParent =
                properties.Headers?.TryGetValue("traceparent", out var header) == true
                    ? System.Text.Encoding.UTF8.GetString((byte[])header!)
                    : null;
            outside.Events.Enqueue(
                new ReceivedEvent(
                    message.RoutingKey,
                    properties.MessageId,
                    properties.ContentType,
                    traceParent,
                    JsonNode.Parse(message.Body.Span)!
                )
            );
            return Task.CompletedTask;
        };
        await outside.Channel.BasicConsumeAsync(queue, autoAck: true, consumer);
        return outside;
    }

    /// <summary>Leaves out the events of other tests' assets, which may still be on their way.</summary>
    public IEnumerable<ReceivedEvent> EventsOf(Facts facts) =>
        Events.Where(each => (string?)(each.Body["alert"] ?? each.Body["plan"])?["asset"] == facts.Asset);

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
