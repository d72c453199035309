using SelMaint.EndToEnd.Tests.BothModes;
using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.Feeds;

public abstract class LoopTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Theory]
    [InlineData("5", "maximo")]
    [InlineData("3.1.1", "odoo")]
    public async Task An_MQTT_reading_leads_to_an_alert_a_plan_a_work_order_its_completion_and_a_younger_component(
        string version,
        string kind
    )
    {
        await using var broker = await Mosquitto.StartAsync();
        await using WorkOrderSystem system =
            kind == "maximo" ? new MaximoStandIn(TimeProvider.System) : new OdooStandIn(TimeProvider.System);
        await using var loop = await WorkLoop.StartAsync(Api, system);
        await using var feed = new TestFeed(Api);
        await feed.ConnectAsync(
            new
            {
                kind = "mqtt",
                url = broker.Url,
                version,
                topics = "fleet/{asset}/facts",
            }
        );

        await broker.PublishAsync(loop.Wear.Select(fact => ($"fleet/{loop.Facts.Asset}/facts", fact.ToJsonString())));

        await loop.AssertClosesAsync();
        Assert.Equal([$"feed {feed.Id}"], Texts(await ListAsync("facts", loop.Facts, "&kind=sensor"), "sentBy"));
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : LoopTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : LoopTests(fixture);
}
