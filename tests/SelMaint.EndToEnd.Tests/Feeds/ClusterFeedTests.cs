using System.Text;
using RabbitMQ.Client;

namespace SelMaint.EndToEnd.Tests.Feeds;

/// <summary>What needs the cluster's RabbitMQ, or a process of its own to lose.</summary>
[Collection(ClusterMode.Name)]
public sealed class ClusterFeedTests(ClusterFixture fixture)
{
    private const int Readings = 500;

    private readonly ClusterInstallation cluster = fixture.Installation;

    private static IEnumerable<double> Expected => Enumerable.Range(1, Readings).Select(meter => (double)meter);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_queue_of_plain_JSON_is_read_through_lost_acknowledgements_and_its_own_deletion()
    {
        using var network = new Relay(cluster.RabbitMq.Port);
        await using var outside = await OutsideConsumer.ConnectAsync(cluster.RabbitMq);
        await using var feed = new TestFeed(cluster.Api);
        await feed.SetAsync(QueueSettings(feed, network.Port, "wrong"));
        await feed.UntilAsync("failing", "refused the username and password");
        await feed.ConnectAsync(new { password = cluster.Password });
        Assert.Contains("waiting in the queue: 0", (string?)(await feed.TestAsync())["detail"]);

        // The broker refuses this unless the feed declared its queue with the same limit.
        var arguments = new Dictionary<string, object?>
        {
            ["x-queue-type"] = "quorum",
            ["x-delivery-limit"] = int.MaxValue,
        };
        await outside.Channel.QueueDeclareAsync(
            feed.Id,
            true,
            false,
            false,
            arguments,
            cancellationToken: Cancellation
        );

        network.LoseReplies();
        await PublishAsync(
            outside.Channel,
            feed,
            ["{", .. Expected.Select(meter => feed.Facts.Meter(meter, meter).ToJsonString())]
        );
        await feed.FactsAsync(Readings);
        network.Cut();

        await feed.UntilMetricAsync(cluster, "messages_total", 2 * Readings, "read");
        Assert.Equal(Expected, await feed.ValuesAsync(Readings));
        Assert.Contains("not valid JSON", (string?)Assert.Single(await feed.UnreadableAsync(1))["cause"]);

        await outside.Channel.QueueDeleteAsync(feed.Id, cancellationToken: Cancellation);
        await feed.UntilAsync("connected", "the queue was deleted");
        await PublishAsync(outside.Channel, feed, [feed.Facts.Failure(Readings + 1, "a").ToJsonString()]);
        Assert.Equal("failure", (string?)(await feed.FactsAsync(Readings + 1))[^1]["kind"]);
    }

    [Fact]
    public async Task Another_process_takes_over_the_session_of_a_frozen_one_and_each_reading_counts_once()
    {
        await using var broker = await Mosquitto.StartAsync();
        await using var feed = new TestFeed(cluster.Api);
        await feed.ConnectAsync(
            new
            {
                kind = "mqtt",
                url = broker.Url,
                topics = "{asset}/meter",
            }
        );
        await using var second = new EmbeddedInstallation();
        second.Variables["SELMAINT_POSTGRES"] = cluster.Postgres;
        second.Variables["SELMAINT_RABBITMQ"] = $"{cluster.RabbitMq}";
        second.Variables["SELMAINT_ROLES"] = "ingest";
        second.Variables["SELMAINT_ALLOW_HOST"] = "127.0.0.1";
        await second.StartAsync();
        var messages = Expected.Select(meter => ($"{feed.Id}/meter", $"{meter}")).ToList();

        await broker.PublishAsync(messages[..200]);
        Assert.DoesNotContain(feed.Id, second.Log);
        await Shell.SignalAsync(cluster.ProcessIdOf("ingest"), "STOP");
        try
        {
            await broker.PublishAsync(messages[200..400]);
            await feed.FactsAsync(400);
        }
        finally
        {
            await Shell.SignalAsync(cluster.ProcessIdOf("ingest"), "CONT");
            await second.StopAsync();
        }

        Assert.Contains(feed.Id, second.Log);
        await broker.PublishAsync(messages[400..]);
        Assert.Equal(Expected, await feed.ValuesAsync(Readings));
    }

    private static object QueueSettings(TestFeed feed, int port, string password) =>
        new
        {
            kind = "rabbitmq",
            url = $"amqp://127.0.0.1:{port}",
            username = "selmaint",
            password,
            queue = feed.Id,
        };

    private static async Task PublishAsync(IChannel channel, TestFeed feed, IEnumerable<string> bodies)
    {
        foreach (var body in bodies)
        {
            await channel.BasicPublishAsync("", feed.Id, Encoding.UTF8.GetBytes(body), Cancellation);
        }
    }

    [Collection(BareServers.Name)]
    public sealed class OnBareServers(BareServersFixture servers)
    {
        [Fact]
        public async Task An_embedded_server_killed_while_reading_two_brokers_loses_and_repeats_nothing()
        {
            await using var broker = await Mosquitto.StartAsync();
            var cluster = servers.Installation;
            await using var connection = await new ConnectionFactory { Uri = cluster.RabbitMq }.CreateConnectionAsync(
                Cancellation
            );
            await using var channel = await connection.CreateChannelAsync(cancellationToken: Cancellation);
            await using var server = new EmbeddedInstallation { Variables = { ["SELMAINT_ALLOW_HOST"] = "127.0.0.1" } };
            await server.StartAsync();
            var mqtt = new TestFeed(server.Api);
            var queue = new TestFeed(server.Api);
            await mqtt.ConnectAsync(
                new
                {
                    kind = "mqtt",
                    url = broker.Url,
                    topics = "{asset}/meter",
                }
            );
            await queue.ConnectAsync(QueueSettings(queue, cluster.RabbitMq.Port, cluster.Password));

            await SendAsync(Expected.Take(Readings / 2).ToList());
            await server.KillAsync();
            await SendAsync(Expected.Skip(Readings / 2).ToList());
            await server.StartAsync();

            Assert.Equal(Expected, await mqtt.ValuesAsync(Readings));
            Assert.Equal(Expected, await queue.ValuesAsync(Readings));

            Task SendAsync(List<double> meters) =>
                Task.WhenAll(
                    broker.PublishAsync(meters.Select(meter => ($"{mqtt.Id}/meter", $"{meter}"))),
                    PublishAsync(channel, queue, meters.Select(meter => queue.Facts.Meter(meter, meter).ToJsonString()))
                );
        }
    }
}
