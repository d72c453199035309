using SelMaint.EndToEnd.Tests.BothModes;

namespace SelMaint.EndToEnd.Tests.Feeds;

public abstract class FeedRequestTests(ModeFixture fixture) : InBothModes(fixture)
{
    private const string Senml = "application/senml+json";

    [Fact]
    public async Task A_SenML_pack_is_taken_over_HTTP_whole_or_not_at_all()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var pack =
            $$"""[{"bn":"urn:ship:{{facts.Asset}}:","bt":1.6e9,"n":"a:vibration","v":4},{"n":"meter","t":60,"v":50}]""";

        var refused = await Api.TryAsync(HttpMethod.Post, "/v1/facts", pack, Senml);
        var taken = await Api.InsistAsync(
            HttpMethod.Post,
            "/v1/facts?senmlNames=urn:+:{asset}:{component}:{sensor}&senmlNames=urn:+:{asset}:meter",
            pack,
            Senml
        );
        await Api.SettleAsync();

        Assert.Equal(["$[0]", "$[1]"], Texts(refused.Json["errors"]!.AsArray(), "place"));
        Assert.Equal("""{"accepted":2}""", taken.Text);
        var pump = await ComponentAsync(facts, "a");
        Assert.Equal((50, Math.E), ((double)pump["age"]!, (double)pump["conditionFactor"]!));
    }

    [Fact]
    public async Task Stated_units_follow_the_assets_design_from_the_moment_that_it_is_stored()
    {
        await using var feed = new TestFeed(Api);
        await feed.SetAsync(new { kind = "http", topics = "{asset}/{component}/{sensor}" });
        var pack = File.ReadAllText(Repository.Case("feeds/senml-seconds.json")).Replace("sm/", $"{feed.Id}/");
        var topic = $"{feed.Id}/a/vibration";
        await PumpStation.RegisterAsync(Api, asset: feed.Id);
        await feed.PostAsync("""{"time":"2026-01-08T15:00:00Z","value":3.2,"unit":"mm/s"}""", topic);
        var changed = await feed.PostAsync("""{"time":"2026-01-08T16:00:00Z","value":0.1,"unit":"in/s"}""", topic);
        Assert.Contains("but was in \"mm/s\" before", (string?)changed["cause"]);
        Assert.Equal(HttpStatusCode.BadRequest, (await Api.TryAsync(HttpMethod.Post, "/v1/facts", pack, Senml)).Status);

        var design = PumpStation.Design();
        design["usage"] = new JsonObject { ["unit"] = "h" };
        design["types"]!["pump"]!["covariates"]![0]!["unit"] = "mm/s";
        await Api.PutAsync($"/v1/designs/{feed.Id}", design);
        await Api.InsistAsync(HttpMethod.Post, "/v1/facts", pack, Senml);
        await Api.InsistAsync(HttpMethod.Post, $"{feed.Path}/unreadable/replay");

        Assert.Equal([100, 101, 102, 3.2, 2.54], await feed.ValuesAsync(5));
    }

    [Fact]
    public async Task What_a_gateway_posts_is_read_or_accounted_for_and_a_topic_can_be_ignored()
    {
        await using var feed = new TestFeed(Api);
        await feed.ConnectAsync(
            new
            {
                kind = "http",
                topics = "{asset}/{sensor}",
                maxUnreadable = 3,
            }
        );
        foreach (var payload in (string[])["running", "idle", "running", "stopped"])
        {
            await feed.PostAsync(payload, $"{feed.Id}/status");
        }

        await feed.PostAsync("3,5", $"{feed.Id}/meter");
        await feed.PostAsync("""{"v":0,"q":false}""", $"{feed.Id}/meter");
        Assert.Equal([(2, 2), (1, 0)], await feed.CausesAsync());
        var topic = (string?)(await Api.ListAsync($"{feed.Path}/unreadable/causes"))[0]["similarTopics"];

        await Api.InsistAsync(HttpMethod.Post, $"{feed.Path}/ignored-topics", new { topic });
        await feed.PostAsync("running", "another/status");

        Assert.Equal([(1, 0)], await feed.CausesAsync());
        Assert.Equal("""{"accepted":1}""", (await feed.PostAsync("7", $"{feed.Id}/meter")).ToJsonString());
        Assert.Equal([7], await feed.ValuesAsync(1));
        var state = await feed.UntilAsync("connected");
        Assert.Equal((2, 1), ((int)state["discarded"]!, (int)state["badQuality"]!));
        Assert.NotNull(state["lastMessageAt"]);
    }

    [Fact]
    public async Task Requests_and_answers_about_feeds_fit_the_OpenAPI_document()
    {
        await using var broker = await Mosquitto.StartAsync();
        await using var feed = new TestFeed(Api);
        var document = await Api.GetAsync("/openapi/v1.json");
        var route = document["paths"]!["/v1/feeds/{id}"]!;
        var request = Schema.Within(
            document,
            route["put"]!["requestBody"]!["content"]!["application/json"]!["schema"]!
        );
        var answer = Schema.Within(
            document,
            route["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!
        );
        var address = $"127.0.0.1:{broker.Port}";
        string[] settings =
        [
            $$"""{"kind":"mqtt","url":"{{broker.Url}}","topics":["facts"]}""",
            $$"""{"kind":"rabbitmq","url":"amqp://{{address}}","username":"u","password":"p","queue":"facts"}""",
            $$"""{"kind":"iso15143","url":"http://{{address}}/Fleet/1","token":"t","headers":{"Key":"k"} }""",
            """{"kind":"http","mapping":{"preset":"telegraf","sensors":{"hours":"meter"}}}""",
        ];
        foreach (var text in settings)
        {
            request.AssertAccepts(JsonNode.Parse(text)!, "The request");
            answer.AssertAccepts((await Api.PutAsync(feed.Path, text)).Json, "The answer");
        }
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : FeedRequestTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : FeedRequestTests(fixture);
}
