namespace SelMaint.EndToEnd.Tests.Embedded;

[Collection(EmbeddedMode.Name)]
public sealed class SlowSolveTests
{
    private const double Rounding = 1e-9;

    [Fact]
    public async Task Hard_problems_hold_up_no_other_plan_and_end_with_an_honest_gap_even_across_a_crash()
    {
        await using var server = new EmbeddedInstallation { Variables = { ["SELMAINT_TIME_LIMIT"] = "600" } };
        await server.StartAsync();
        var api = server.Api;
        var easy = await PumpStation.RegisterAsync(api);
        var trains = new TwoLongTrains();
        var hard = await PumpStation.RegisterAsync(api, trains.Design());

        await api.PostFactsAsync(Enumerable.Range(1, 3).Select(hour => hard.MissionEnded(hour, $"m{hour}")));
        await api.SettleAsync("selmaint.fleet.facts");
        await api.PostFactsAsync(easy.MissionEnded(1, "m1"));
        await api.SettleAsync("selmaint.fleet.facts");
        await api.SettleAsync("selmaint.planner.missions");

        Assert.Single(await api.ListAsync($"/v1/plans?asset={easy.Asset}"));
        var longSolves = (await api.ListAsync("/v1/queues")).Single(each => $"{each["queue"]}".EndsWith("long-solves"));
        Assert.Equal(3, (int)longSolves["pending"]!);

        // On a busy machine a short turn may end before any plan, so missions end until one has had a plan in it.
        var missions = 3;
        await Eventually.TrueAsync("a hard problem has a plan before its proof", async () =>
        {
            if (await api.ListAsync($"/v1/plans?asset={hard.Asset}") is [_, ..])
            {
                return true;
            }

            missions++;
            await api.PostFactsAsync(hard.MissionEnded(-missions, $"early{missions}"));
            await api.SettleAsync("selmaint.fleet.facts");
            await api.SettleAsync("selmaint.planner.missions");
            return false;
        });

        var seconds = 2;
        var plans = await PlansAfterCrashAsync();
        Assert.Equal(missions, plans.Count(plan => (string?)plan["standing"] == "current"));

        // How far a search gets depends on the machine, so it gets more time until it has both work and a bound.
        while (!plans.Exists(HasWorkAndBound) && seconds < 64)
        {
            seconds *= 2;
            plans = await PlansAfterCrashAsync(hard.MissionEnded(seconds, $"m{seconds}"));
        }

        var best = trains.BestReliability();
        Assert.Contains(plans, HasWorkAndBound);
        Assert.All(plans.Where(plan => (string?)plan["status"] != "unknown"), plan =>
        {
            Assert.Equal("feasible", (string?)plan["status"]);
            Assert.True((double)plan["gap"]! > 0);
            Assert.InRange(best, (double)plan["reliability"]! - Rounding, BoundOf(plan) + Rounding);
        });

        async Task<List<JsonNode>> PlansAfterCrashAsync(params JsonObject[] facts)
        {
            await server.KillAsync();
            server.Variables["SELMAINT_TIME_LIMIT"] = $"{seconds}";
            await server.StartAsync();
            await Task.WhenAll(facts.Select(fact => api.PostFactsAsync(fact)));
            await api.SettleAsync();
            return await api.ListAsync($"/v1/plans?asset={hard.Asset}");
        }
    }

    private static bool HasWorkAndBound(JsonNode plan) => (double?)plan["cost"] > 0 && BoundOf(plan) < 1 - Rounding;

    /// <summary>The reliability that no plan exceeds, according to this one's gap.</summary>
    private static double BoundOf(JsonNode plan) => (double)plan["reliability"]! / (1 - (double)plan["gap"]!);
}
