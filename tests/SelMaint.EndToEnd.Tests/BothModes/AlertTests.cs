namespace SelMaint.EndToEnd.Tests.BothModes;

// With no sensor samples a new pump reaches its threshold of 0.85 at a usage of 422.1.
public abstract class AlertTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task An_alert_is_raised_once_at_the_first_reading_past_the_threshold_and_closed_by_maintenance()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        foreach (var (hour, meter) in new[] { (1, 400.0), (2, 422.0), (3, 422.3), (4, 500.0) })
        {
            await SendAsync(facts.Meter(hour, meter));
        }

        Assert.Equal(["1 422.3 service open"], await AlertsOfAAsync(facts));

        await SendAsync(facts.Maintenance(5, "a", "replace"));
        await SendAsync(facts.Meter(6, 1_000));

        Assert.Equal(["1 1000 service open", "1 422.3 service closed"], await AlertsOfAAsync(facts));
    }

    [Fact]
    public async Task Corrected_facts_withdraw_an_alert_and_can_bring_the_same_one_back()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 300), facts.Meter(3, 430));
        var raised = Assert.Single(await ListAsync("alerts", facts, "&component=a"));

        await SendAsync(facts.Maintenance(2, "a", "replace"));
        Assert.Equal(["1 430 service withdrawn"], await AlertsOfAAsync(facts));

        await SendAsync(Facts.Retraction(facts.Maintenance(2, "a", "replace")));
        var again = await Api.GetAsync($"/v1/alerts/{raised["id"]}");
        Assert.Equal(("open", 3), ((string?)again["status"], (int)again["revision"]!));
        Assert.Equal(4, (await ListAsync("alerts", facts)).Count);
    }

    private async Task<IEnumerable<string>> AlertsOfAAsync(Facts facts) =>
        (await ListAsync("alerts", facts, "&component=a")).Select(alert =>
            $"{alert["cycle"]} {alert["meter"]} {alert["recommend"]} {alert["status"]}"
        );

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : AlertTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : AlertTests(fixture);
}
