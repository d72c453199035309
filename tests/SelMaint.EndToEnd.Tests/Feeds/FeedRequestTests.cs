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
            $$"""{"kind":"iso15143","url":"http://{{address}}/Fleet/1"}""",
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
