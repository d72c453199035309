namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class SlowSolveTests
{
    [Fact]
    public async Task Hard_problems_hold_up_no_other_plan_and_end_with_an_honest_gap_even_across_a_crash()
    {
        await using var server = new EmbeddedInstallation { Variables = { ["SELMAINT_TIME_LIMIT"] = "600" } };
        await server.StartAsync();
        var api = server.Api;
        var easy = await PumpStation.RegisterAsync(api);
        var hard = await PumpStation.RegisterAsync(api, TwoLongTrains());

        await api.PostFactsAsync(Enumerable.Range(1, 3).Select(hour => hard.MissionEnded(hour, $"m{hour}")));
        await api.SettleAsync("selmaint.fleet.facts");
        await api.PostFactsAsync(easy.MissionEnded(1, "m1"));
        await api.SettleAsync("selmaint.fleet.facts");
        await api.SettleAsync("selmaint.planner.missions");

        Assert.Equal([easy.Asset], (await api.ListAsync("/v1/plans")).Select(plan => (string?)plan["asset"]));

        await server.KillAsync();
        server.Variables["SELMAINT_TIME_LIMIT"] = "2";
        await server.StartAsync();
        await api.SettleAsync();

        var plans = await api.ListAsync($"/v1/plans?asset={hard.Asset}");
        Assert.Equal(3, plans.Count);
        Assert.All(plans, plan =>
            Assert.True(
                (string?)plan["status"] == "unknown"
                    || ((string?)plan["status"] == "feasible" && (double)plan["gap"]! > 0)
            )
        );
    }

    // One stage of many unlike components with real-valued costs and times, which has far too many choices to list.
    private static JsonNode TwoLongTrains()
    {
        var random = new Random(1);
        var ids = Enumerable.Range(0, 1_200).Select(index => $"c{index}").ToList();
        return System.Text.Json.JsonSerializer.SerializeToNode(
            new
            {
                types = ids.ToDictionary(
                    id => id,
                    _ => new
                    {
                        lifetime = new
                        {
                            distribution = "weibull",
                            shape = 3,
                            scale = 1_000,
                        },
                        actions = new[]
                        {
                            new
                            {
                                id = "replace",
                                renews = true,
                                cost = 1 + random.NextDouble(),
                                duration = 1 + random.NextDouble(),
                            },
                        },
                    }
                ),
                components = ids.ConvertAll(id => new
                {
                    id,
                    type = id,
                    age = random.Next(200, 400),
                }),
                structure = new { parallel = ids.Chunk(600).Select(train => new { series = train }) },
                mission = new { duration = 10 },
                @break = new { duration = 400 },
                objective = "maxReliability",
                budget = 400,
            }
        )!;
    }
}
