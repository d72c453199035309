using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Iso15143;
using SelMaint.Ingest.Feeds.Mqtt;
using SelMaint.Ingest.Feeds.RabbitMq;
using SelMaint.Platform.Outbound;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Trials;

/// <summary>Tries settings once. It changes nothing at the source, and takes no message from a running feed.</summary>
internal sealed class FeedTrial(OutboundGuard guard, MessagePreviews previews, TimeProvider clock)
{
    private const int MaxMessages = 5;

    // Long enough for a gateway that reports every few seconds, and short enough for a person who waits.
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(5);

    // Those of other sensors tend to follow the first at once.
    private static readonly TimeSpan ListeningAfterFirst = TimeSpan.FromMilliseconds(500);

    // Less than a forwarded request is given.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(25);

    /// <param name="settings">With their secrets.</param>
    public async Task<ConnectionTest> RunAsync(string feed, FeedSettings settings, CancellationToken aborted)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        limit.CancelAfter(Patience);
        try
        {
            var (detail, messages) = settings switch
            {
                MqttSettings mqtt => await ListenAsync(mqtt, limit.Token),
                RabbitMqSettings queue => await CountAsync(feed, queue, limit.Token),
                Iso15143Settings service => await FetchAsync(service, limit.Token),
                _ => ("The settings are valid. There is nothing to connect to, since the gateway posts.", []),
            };
            return new ConnectionTest(true, detail, await previews.OfAsync(feed, settings, messages));
        }
        catch (InputException unreadable)
        {
            return new ConnectionTest(false, $"The service's answer cannot be read: {unreadable.Message}");
        }
        catch (Exception error) when (!aborted.IsCancellationRequested)
        {
            return new ConnectionTest(false, FeedException.Explain(error));
        }
    }

    private async Task<(string, List<FeedMessage>)> ListenAsync(MqttSettings settings, CancellationToken stopping)
    {
        var byTopic = new ConcurrentDictionary<string, FeedMessage>();
        var heard = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var connector = new MqttConnector(settings, guard, isTrial: true);
        using var client = await connector.ConnectAsync(
            opened => opened.ApplicationMessageReceivedAsync += received => KeepAsync(received.ApplicationMessage),
            stopping
        );
        foreach (var topic in settings.Topics)
        {
            await MqttConnector.SubscribeAsync(client, NamePattern.ForTopics(topic).Filter, stopping);
        }

        if (await Task.WhenAny(heard.Task, Task.Delay(Listening, clock, stopping)) == heard.Task)
        {
            await Task.Delay(ListeningAfterFirst, clock, stopping);
        }

        await client.DisconnectAsync(cancellationToken: stopping);
        return byTopic.IsEmpty
            ? ($"Connected and subscribed. No message came in {Listening.TotalSeconds} seconds.", [])
            : ("Connected and subscribed, and messages came.", [.. byTopic.Values.OrderBy(each => each.ReceivedAt)]);

        Task KeepAsync(MqttApplicationMessage message)
        {
            if (byTopic.Count < MaxMessages)
            {
                byTopic.TryAdd(
                    message.Topic,
                    new FeedMessage(message.Topic, message.Payload.ToArray(), clock.GetUtcNow(), message.Retain)
                );
            }

            heard.TrySetResult();
            return Task.CompletedTask;
        }
    }

    // It looks at no message, since each look would count towards the queue's delivery limit.
    private async Task<(string, List<FeedMessage>)> CountAsync(
        string feed,
        RabbitMqSettings settings,
        CancellationToken stopping
    )
    {
        var connector = new QueueConnector(feed, settings, guard);
        uint? waiting = null;
        await connector.UseAsync(
            async connection => waiting = await connector.CountAsync(connection, stopping),
            stopping
        );
        return waiting is null
            ? ("Connected. The queue does not exist yet, and the feed will declare it.", [])
            : ($"Connected. Messages waiting in the queue: {waiting:N0}.", []);
    }

    private async Task<(string, List<FeedMessage>)> FetchAsync(Iso15143Settings settings, CancellationToken stopping)
    {
        const string Name = "page 1";
        using var service = new TelematicsClient(settings, guard, clock);
        var page = SnapshotPage.Parse(await service.GetAsync(settings.Url, Name, stopping));
        return (
            $"Signed in. Machines on the first page: {page.Machines.Count:N0}.",
            [.. page.ToMessages(Name, clock.GetUtcNow()).Take(MaxMessages)]
        );
    }
}
