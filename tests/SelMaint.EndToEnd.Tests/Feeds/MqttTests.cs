using SelMaint.EndToEnd.Tests.BothModes;

namespace SelMaint.EndToEnd.Tests.Feeds;

public abstract class MqttTests(ModeFixture fixture) : InBothModes(fixture)
{
    private static readonly string[] Topics =
    [
        "fleet/{asset}/{component}/{sensor}",
        "fleet/{asset}/meter",
        "events/{asset}",
    ];

    [Theory]
    [InlineData("3.1.1")]
    [InlineData("5")]
    public async Task Readings_with_no_time_count_once_and_in_order_when_their_acknowledgements_are_lost(string version)
    {
        await using var broker = await Mosquitto.StartAsync();
        using var network = new Relay(broker.Port);
        await using var feed = new TestFeed(Api);
        await feed.ConnectAsync(
            new
            {
                kind = "mqtt",
                url = $"mqtt://127.0.0.1:{network.Port}",
                version,
                topics = Topics,
            }
        );
        var topic = $"fleet/{feed.Id}/a/vibration";
        network.LoseReplies();
        await broker.PublishAsync([(topic, "3"), (topic, "3"), (topic, "high"), (topic, """[{"v":4}]""")]);
        var first = await feed.FactsAsync(3);
        await feed.UnreadableAsync(1);

        network.Cut();
        await broker.PublishAsync(topic, 5);

        await feed.UntilMetricAsync(Fixture.Installation, "messages_total", 7, "read");
        Assert.Equal([3, 3, 4, 5], await feed.ValuesAsync(4));
        Assert.Equal(Texts(first, "time"), Texts((await feed.FactsAsync(4)).Take(3), "time"));
        Assert.Equal("high", (string?)Assert.Single(await feed.UnreadableAsync(1))["payload"]);
    }

    [Fact]
    public async Task Tls_checks_the_brokers_authority_and_name_and_secrets_are_kept_but_never_shown()
    {
        await using var broker = await Mosquitto.StartAsync();
        await using var feed = new TestFeed(Api);
        var url = $"mqtts://localhost:{broker.TlsPort}";
        var own = broker.ClientCertificate;
        await feed.SetAsync(
            new
            {
                kind = "mqtt",
                url,
                topics = Topics,
                username = Mosquitto.Username,
                password = "wrong",
            }
        );
        await feed.UntilAsync("failing", "authority that is not trusted");
        await feed.SetAsync(
            new { url = $"mqtts://127.0.0.1:{broker.TlsPort}", caCertificate = broker.Certificate.Pem }
        );
        await feed.UntilAsync("failing", "not for the name 127.0.0.1");
        await feed.SetAsync(
            new
            {
                url,
                clientCertificate = own.Pem,
                clientKey = own.KeyPem,
            }
        );
        await feed.UntilAsync("failing", "refused the username and password");
        await feed.SetAsync(new { password = broker.Password });

        var shown = (await Api.GetAsync(feed.Path))["settings"]!;
        Assert.Equal(HttpStatusCode.OK, (await Api.PutAsync(feed.Path, shown)).Status);
        await feed.UntilAsync("connected");
        await broker.PublishAsync($"fleet/{feed.Id}/meter", 7);

        Assert.Equal([7], await feed.ValuesAsync(1));
        var seen = $"{await Api.GetAsync("/v1/feeds")}{Fixture.Installation.Log}";
        Assert.All([broker.Password, "PRIVATE KEY"], secret => Assert.DoesNotContain(secret, seen));
        shown["url"] = $"mqtts://localhost:{broker.Port}";
        Assert.Contains("$.clientKey: is required", (await Api.TryAsync(HttpMethod.Put, feed.Path, shown)).Text);
    }

    [Fact]
    public async Task What_cannot_be_read_is_kept_with_its_cause_pauses_a_full_feed_and_can_be_replayed_or_deleted()
    {
        const string Zoneless = """{"time":"2026-01-08 12:00","value":1}""";
        await using var broker = await Mosquitto.StartAsync();
        await using var feed = new TestFeed(Api);
        await feed.ConnectAsync(
            new
            {
                kind = "mqtt",
                url = broker.Url,
                topics = Topics,
                maxUnreadable = 1,
                whenFull = "pause",
            }
        );
        var topic = $"fleet/{feed.Id}/meter";
        await broker.PublishAsync(topic, Zoneless);
        var kept = Assert.Single(await feed.UnreadableAsync(1));
        await broker.PublishAsync(topic, "\0broken");
        await feed.UntilAsync("paused", "as many unreadable messages as it may");
        await broker.PublishAsync(topic, 2);

        Assert.Equal(
            (topic, Zoneless),
            (
                (string?)kept["source"],
                (await Api.InsistAsync(HttpMethod.Get, $"{feed.Path}/unreadable/{kept["id"]}/payload")).Text
            )
        );
        Assert.Contains(
            "has no time zone; end it with Z or an offset, or give one such as \"timezone\": \"UTC\"",
            (string?)kept["cause"]
        );
        Assert.Equal(HttpStatusCode.Conflict, (await Api.TryAsync(HttpMethod.Delete, feed.Path)).Status);
        Assert.Equal(
            """{"replayed":0,"unreadable":1}""",
            (await Api.InsistAsync(HttpMethod.Post, $"{feed.Path}/unreadable/{kept["id"]}/replay")).Text
        );
        await feed.UntilMetricAsync(Fixture.Installation, "unreadable", 1);
        await feed.UntilMetricAsync(Fixture.Installation, "connected", 0);

        await feed.SetAsync(new { timezone = "Europe/Berlin" });
        Assert.Equal(
            1,
            (int)(await Api.InsistAsync(HttpMethod.Post, $"{feed.Path}/unreadable/replay")).Json["replayed"]!
        );

        Assert.Equal([1, 2], await feed.ValuesAsync(2));
        Assert.Equal("2026-01-08T11:00:00Z", (string?)(await feed.FactsAsync(2))[0]["time"]);
        var broken = Assert.Single(await feed.UnreadableAsync(1));
        Assert.Equal("\0broken", (string?)broken["payload"]);

        await feed.ConnectAsync(new { whenFull = "discard" });
        await broker.PublishAsync([(topic, "also broken"), (topic, "3")]);
        Assert.Equal([1, 2, 3], await feed.ValuesAsync(3));
        await Eventually.TrueAsync("the loss is counted", async () =>
            (int)(await feed.UntilAsync("connected"))["discarded"]! == 1
        );

        await Api.InsistAsync(HttpMethod.Delete, $"{feed.Path}/unreadable/{broken["id"]}");
        await Api.InsistAsync(HttpMethod.Delete, feed.Path);
        Assert.Equal(HttpStatusCode.NotFound, (await Api.TryAsync(HttpMethod.Get, feed.Path)).Status);
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : MqttTests(fixture)
    {
        [Theory]
        [InlineData("3.1.1")]
        [InlineData("5")]
        public async Task The_session_outlives_the_broker_and_keeps_what_comes_while_the_feed_is_away(string version)
        {
            await using var broker = await Mosquitto.StartAsync();
            await using var feed = new TestFeed(Api);
            await feed.ConnectAsync(
                new
                {
                    kind = "mqtt",
                    url = broker.Url,
                    version,
                    topics = Topics,
                }
            );
            await broker.StopAsync();
            await feed.UntilAsync("failing");
            await broker.ResumeAsync();
            await feed.UntilAsync("connected");

            await feed.SetAsync(new { url = $"mqtt://127.0.0.1:{broker.TlsPort}" });
            await feed.UntilAsync("failing", "whether this port needs TLS");
            await broker.PublishAsync(Enumerable.Range(1, 300).Select(meter => ($"fleet/{feed.Id}/meter", $"{meter}")));
            await feed.ConnectAsync(new { url = broker.Url, topics = Topics[1] });
            await broker.PublishAsync([($"fleet/{feed.Id}/a/vibration", "9"), ($"fleet/{feed.Id}/meter", "301")]);

            Assert.Equal(Enumerable.Range(1, 301).Select(meter => (double)meter), await feed.ValuesAsync(301));
            Assert.Empty(await feed.UnreadableAsync(0));
            Assert.Null((await feed.UntilAsync("connected"))["gaps"]);
        }

        [Fact]
        public async Task A_session_that_the_broker_has_lost_is_a_possible_gap_until_it_is_dismissed()
        {
            await using var broker = await Mosquitto.StartAsync();
            await using var feed = new TestFeed(Api);
            var before = DateTimeOffset.UtcNow;
            await feed.ConnectAsync(
                new
                {
                    kind = "mqtt",
                    url = broker.Url,
                    topics = Topics,
                }
            );
            await broker.StopAsync();
            var stopped = DateTimeOffset.UtcNow;
            await feed.UntilAsync("failing");

            broker.ForgetSessions();
            await broker.ResumeAsync();

            var gap = Assert.Single((await feed.UntilAsync("connected"))["gaps"]!.AsArray())!;
            Assert.InRange((DateTimeOffset)gap["from"]!, before, stopped);
            Assert.InRange((DateTimeOffset)gap["until"]!, stopped, DateTimeOffset.UtcNow);
            await feed.UntilMetricAsync(Fixture.Installation, "gaps", 1);
            await Api.InsistAsync(HttpMethod.Delete, $"{feed.Path}/gaps");
            Assert.Null((await feed.UntilAsync("connected"))["gaps"]);
        }

        [Fact]
        public async Task A_flood_on_a_status_topic_is_counted_and_stops_no_reading()
        {
            await using var broker = await Mosquitto.StartAsync();
            await using var feed = new TestFeed(Api);
            await feed.ConnectAsync(
                new
                {
                    kind = "mqtt",
                    url = broker.Url,
                    topics = Topics,
                    maxUnreadable = 1_100,
                }
            );

            var publish = $"mosquitto_pub -h 127.0.0.1 -p {broker.Port} -q 1 -t fleet/{feed.Id}/a/status -l";
            (await Shell.RunAsync("sh", ["-c", $"seq 1500 | sed 's/.*/running/' | {publish}"])).EnsureSuccess();
            await broker.PublishAsync([($"fleet/{feed.Id}/meter", "1,5"), ($"fleet/{feed.Id}/meter", "7")]);

            Assert.Equal([7], await feed.ValuesAsync(1));
            await feed.UnreadableAsync(1_001);
            Assert.Equal([(1_000, 500), (1, 0)], await feed.CausesAsync());
            Assert.Equal(500, (int)(await feed.UntilAsync("connected"))["discarded"]!);
        }

        [Fact]
        public async Task A_broker_is_tested_and_read_over_WebSocket_with_and_without_TLS()
        {
            await using var broker = await Mosquitto.StartAsync(hasWebSockets: true);
            await using var feed = new TestFeed(Api);
            await feed.SetAsync(
                new
                {
                    kind = "mqtt",
                    url = $"ws://127.0.0.1:{broker.Port}/mqtt",
                    topics = Topics,
                }
            );
            await feed.UntilAsync("failing", "opened no WebSocket");
            await feed.ConnectAsync(new { url = $"ws://127.0.0.1:{broker.WebSocketPort}/mqtt" });
            await broker.PublishAsync($"fleet/{feed.Id}/meter", """{"value":1,"time":1767873600}""", retain: true);
            await feed.FactsAsync(1);

            var test = await feed.TestAsync();

            Assert.Equal(1, (int)test["messages"]![0]!["facts"]![0]!["meter"]!);
            Assert.Contains("opened no WebSocket", (string?)(await feed.UntilAsync("connected"))["lastError"]);
            var url = $"wss://localhost:{broker.SecureWebSocketPort}/mqtt";
            await feed.SetAsync(
                new
                {
                    url,
                    username = Mosquitto.Username,
                    password = broker.Password,
                }
            );
            Assert.Contains("not trusted", (string?)(await feed.TestAsync())["detail"]);
            await feed.ConnectAsync(new { caCertificate = broker.Certificate.Pem });
            await broker.PublishAsync($"fleet/{feed.Id}/meter", 2);
            Assert.Equal([1, 2], await feed.ValuesAsync(2));
        }

        [Fact]
        public async Task A_retained_reading_counts_only_if_it_carries_its_time()
        {
            await using var broker = await Mosquitto.StartAsync();
            await using var feed = new TestFeed(Api);
            await broker.PublishAsync($"fleet/{feed.Id}/a/vibration", 9, retain: true);
            await broker.PublishAsync($"events/{feed.Id}", feed.Facts.Meter(1, 100), retain: true);

            await feed.ConnectAsync(
                new
                {
                    kind = "mqtt",
                    url = broker.Url,
                    topics = Topics,
                }
            );

            await feed.UntilMetricAsync(Fixture.Installation, "messages_total", 1, "skipped");
            Assert.Equal([100], await feed.ValuesAsync(1));
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : MqttTests(fixture);
}
