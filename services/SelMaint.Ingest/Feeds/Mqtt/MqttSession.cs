using System.Buffers;
using MQTTnet;
using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Running;
using SelMaint.Platform.Storage;
using SelMaint.Tables.Facts;
using Deliveries = SelMaint.Ingest.Feeds.Brokers.ReceiveBuffer<MQTTnet.MqttApplicationMessageReceivedEventArgs>;

namespace SelMaint.Ingest.Feeds.Mqtt;

/// <summary>
/// One connection to a persistent session at QoS 1. The broker keeps each message until it is acknowledged, which
/// follows its commit.
/// </summary>
internal sealed class MqttSession(MqttSettings settings, FeedRun run) : IDisposable
{
    private const string SessionLost =
        "The broker no longer had the feed's session, so what was published meanwhile was not kept for it.";

    private readonly Deliveries buffer = new(run.Memory.FeedBuffers);
    private readonly ArrivalTimes arrivals = new(run);

    public async Task ReadAsync(CancellationToken stopping)
    {
        await arrivals.LoadAsync();
        using var connector = new MqttConnector(settings, run.Guard);
        using var client = await connector.ConnectAsync(Listen, stopping);

        // At once, since the next connection will find the session that this one began. The gap ends on subscribing.
        await NoteAnyGapAsync();
        await SubscribeAsync(client, stopping);
        await NoteAnyGapAsync();
        run.Connected();
        while (true)
        {
            var batch = await buffer.TakeAsync(stopping);
            using var memory = await run.ReserveAsync(batch.Sum(each => each.Message.Payload.Length), stopping);
            var messages = await run.ReadAsync(batch.ConvertAll(each => each.Message), settings, stopping);
            await arrivals.RememberAsync(messages.Zip(batch, (read, each) => (read, each.Receipt.PacketIdentifier)));
            await run.StoreAsync(messages, stopping);
            foreach (var (_, receipt) in batch.TakeWhile(_ => client.IsConnected))
            {
                await receipt.AcknowledgeAsync(stopping);
            }
        }

        Task NoteAnyGapAsync() =>
            connector.IsSessionPresent ? Task.CompletedTask : run.NoteGapAsync(SessionLost, stopping);
    }

    public void Dispose() => buffer.Dispose();

    private void Listen(IMqttClient client)
    {
        client.ApplicationMessageReceivedAsync += OnReceivedAsync;
        client.DisconnectedAsync += OnDisconnectedAsync;
    }

    // The session outlives a change of settings, so the filters that it may hold are written down before it is given
    // them.
    private async Task SubscribeAsync(IMqttClient client, CancellationToken stopping)
    {
        var wanted = settings.Topics.Select(topic => NamePattern.ForTopics(topic).Filter).ToList();
        var noted = await run.WriteAsync(read =>
            read.FirstOrDefaultAsync<string>("SELECT subscribed FROM ingest_feeds WHERE id = @Id", new { run.Id })
        );
        var stale = Stored.Parse<string[]>(noted ?? "[]").Except(wanted).ToList();
        await NoteAsync([.. wanted, .. stale]);
        foreach (var filter in wanted)
        {
            await MqttConnector.SubscribeAsync(client, filter, stopping);
        }

        foreach (var filter in stale)
        {
            await client.UnsubscribeAsync(filter, stopping);
        }

        await NoteAsync(wanted);

        Task NoteAsync(List<string> filters) =>
            run.WriteAsync(write =>
                write.ExecuteAsync(
                    "UPDATE ingest_feeds SET subscribed = @filters WHERE id = @Id",
                    new { run.Id, filters = Stored.Json(filters) }
                )
            );
    }

    private Task OnReceivedAsync(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        var message = received.ApplicationMessage;
        buffer.Add(
            arrivals.Stamp(
                message.Topic,
                message.Payload.ToArray(),
                message.Retain,
                received.PacketIdentifier,
                message.Dup
            ),
            received
        );
        return Task.CompletedTask;
    }

    private Task OnDisconnectedAsync(MqttClientDisconnectedEventArgs ended)
    {
        if (ended.ClientWasConnected)
        {
            buffer.End(
                ended.Reason == MqttClientDisconnectReason.SessionTakenOver
                    ? "Another client has connected with this feed's clientId."
                    : "The connection to the broker was lost."
            );
        }

        return Task.CompletedTask;
    }
}
