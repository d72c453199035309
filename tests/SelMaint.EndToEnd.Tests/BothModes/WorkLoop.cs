using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>
/// A pump station wired to a work-order system. A test sends <see cref="Wear"/> by whatever way in it likes, and then
/// follows the loop to its end.
/// </summary>
internal sealed class WorkLoop(Api api, WorkOrderSystem system, Facts facts) : IAsyncDisposable
{
    public Facts Facts => facts;

    /// <summary>Pump c shakes, runs 200 hours and crosses its threshold, and the mission ends.</summary>
    public JsonObject[] Wear => [facts.Sensor(0, "c", 8), facts.Meter(1, 200), facts.MissionEnded(2, "m1")];

    public static async Task<WorkLoop> StartAsync(Api api, WorkOrderSystem system)
    {
        var design = PumpStation.Design();
        design["types"]!["pump"]!["policy"]!["enforce"] = true;
        var facts = await PumpStation.RegisterAsync(api, design);
        system.Equipment.Add(facts.Asset);
        var subscription = system.Subscription(facts.Asset);
        subscription["pollSeconds"] = 1;
        subscription["historyDelaySeconds"] = 0;
        await api.PutAsync($"/v1/subscriptions/{facts.Asset}", subscription);
        return new WorkLoop(api, system, facts);
    }

    public async Task AssertClosesAsync()
    {
        await Eventually.TrueAsync("the work is ordered", async () =>
            (await ListAsync("tasks", "&status=open")).Count > 0
        );
        await Eventually.TrueAsync("the alert is raised", async () =>
            (await ListAsync("alerts", "&status=open")).Count > 0
        );
        Assert.Equal(200, await AgeAsync());

        system.Move("service c", CardState.Done);

        await Eventually.TrueAsync("the alert is closed", async () =>
            (await ListAsync("alerts", "&status=closed")).Count > 0
        );
        Assert.Equal(20, await AgeAsync(), 9);
        Assert.Equal("service c Done", Assert.Single(system.Cards).ToString());
        Assert.Equal(
            $"subscription {facts.Asset}",
            (string?)Assert.Single(await ListAsync("facts", "&kind=maintenance"))["sentBy"]
        );
    }

    public async ValueTask DisposeAsync() =>
        await api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");

    private Task<List<JsonNode>> ListAsync(string list, string filter) =>
        api.ListAsync($"/v1/{list}?asset={facts.Asset}{filter}");

    private async Task<double> AgeAsync() =>
        (double)
            (await api.GetAsync($"/v1/assets/{facts.Asset}"))["components"]!
                .AsArray()
                .Single(pump => (string?)pump!["id"] == "c")!["age"]!;
}
