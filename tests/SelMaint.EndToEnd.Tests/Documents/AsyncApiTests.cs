namespace SelMaint.EndToEnd.Tests.Documents;

[Collection(ClusterMode.Name)]
public sealed class AsyncApiTests(ClusterFixture fixture)
{
    [Fact]
    public async Task Real_alert_and_plan_events_fit_the_document()
    {
        var document = JsonNode.Parse(File.ReadAllText(Repository.PathOf("schemas/asyncapi.json")))!;
        var messages = document["components"]!["messages"]!
            .AsObject()
            .ToDictionary(entry => (string)entry.Value!["name"]!, entry => entry.Value!);
        var headers = Schema.Within(document, document["components"]!["messageTraits"]!["event"]!["headers"]!);
        var api = fixture.Installation.Api;
        await using var outside = await OutsideConsumer.ConnectAsync(fixture.Installation.RabbitMq);
        var facts = await PumpStation.RegisterAsync(api);

        await api.PostFactsAsync(facts.Sensor(0, "c", 8), facts.Meter(1, 200), facts.MissionEnded(2, "m1"));
        await api.SettleAsync();
        await api.PostFactsAsync(facts.Maintenance(3, "c", "replace"), Facts.Retraction(facts.MissionEnded(2, "m1")));
        string[] expected =
        [
            "selmaint.alert.raised.v1",
            "selmaint.alert.changed.v1",
            "selmaint.plan.published.v1",
            "selmaint.plan.withdrawn.v1",
        ];
        await Eventually.TrueAsync("each event has come", () =>
            Task.FromResult(!expected.Except(outside.EventsOf(facts).Select(each => each.RoutingKey)).Any())
        );

        Assert.All(outside.Events, each =>
        {
            Schema.Within(document, messages[each.RoutingKey]["payload"]!).AssertAccepts(each.Body, each.RoutingKey);
            headers.AssertAccepts(new JsonObject { ["traceparent"] = each.TraceParent }, "The headers");
            Assert.Equal((string?)document["defaultContentType"], each.ContentType);
            Assert.True(Guid.TryParse(each.MessageId, out _));
        });
    }
}
