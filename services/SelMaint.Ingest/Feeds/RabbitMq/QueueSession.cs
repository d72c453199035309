using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Brokers;
using SelMaint.Ingest.Feeds.Running;

namespace SelMaint.Ingest.Feeds.RabbitMq;

/// <summary>
/// One connection to a queue. One acknowledgement covers a batch, after its commit; the broker requeues the rest when
/// it ends.
/// </summary>
internal sealed class QueueSession(RabbitMqSettings settings, FeedRun run) : IDisposable
{
    // After so many redeliveries a quorum queue of RabbitMQ 4 tries no more, unless it was given another limit.
    private const long UsualDeliveryLimit = 20;

    private const string LimitReached =
        "Messages were delivered 21 times without being stored. If the queue has RabbitMQ 4's usual delivery limit, "
        + "it has dropped them. They were sent before this time.";

    private readonly ReceiveBuffer<ulong> buffer = new(run.Memory.FeedBuffers);
    private ulong lastOnFinalDelivery;
    private ulong lastStored;

    public async Task ReadAsync(CancellationToken stopping)
    {
        var connector = new QueueConnector(run.Id, settings, run.Guard);
        try
        {
            await connector.UseAsync(UseAsync, stopping);
        }
        finally
        {
            if (Volatile.Read(ref lastOnFinalDelivery) > lastStored)
            {
                await run.NoteGapAsync(LimitReached, stopping);
            }
        }

        async Task UseAsync(IConnection connection)
        {
            await connector.EnsureQueueAsync(connection, stopping);

            // Each delivery that is not stored counts against a message, so none is asked for while none could be.
            await run.AwaitRoomAsync(stopping);
            await using var channel = await connection.CreateChannelAsync(cancellationToken: stopping);
            await ConsumeAsync(channel, stopping);
        }
    }

    public void Dispose() => buffer.Dispose();

    private static bool IsFinal(BasicDeliverEventArgs delivery) =>
        delivery.BasicProperties.Headers?.TryGetValue("x-delivery-count", out var count) == true
        && count is UsualDeliveryLimit or (int)UsualDeliveryLimit;

    private async Task ConsumeAsync(IChannel channel, CancellationToken stopping)
    {
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            if (IsFinal(delivery))
            {
                Volatile.Write(ref lastOnFinalDelivery, delivery.DeliveryTag);
            }

            buffer.Add(
                new FeedMessage(delivery.RoutingKey, delivery.Body.ToArray(), run.Clock.GetUtcNow()),
                delivery.DeliveryTag
            );
            return Task.CompletedTask;
        };
        consumer.UnregisteredAsync += (_, _) =>
        {
            buffer.End(
                channel.CloseReason is { } reason
                    ? QueueConnector.Ended(reason)
                    : "The broker stopped delivering: the queue was deleted or has moved."
            );
            return Task.CompletedTask;
        };
        await channel.BasicQosAsync(0, ReceiveBuffer<ulong>.Window, global: false, stopping);
        await channel.BasicConsumeAsync(settings.Queue, autoAck: false, consumer, stopping);
        run.Connected();
        while (true)
        {
            var batch = await buffer.TakeAsync(stopping);
            using var memory = await run.ReserveAsync(batch.Sum(each => each.Message.Payload.Length), stopping);
            var messages = await run.ReadAsync(batch.ConvertAll(each => each.Message), settings, stopping);
            await run.StoreAsync(messages, stopping);
            lastStored = batch[^1].Receipt;
            await channel.BasicAckAsync(lastStored, multiple: true, stopping);
        }
    }
}
