namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>The fleet by risk, and a component's curve.</summary>
public abstract class OverviewTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Assets_are_ranked_by_their_own_mission_reliability_and_follow_facts_and_designs()
    {
        var design = $"Ünit_{Guid.NewGuid():N}";
        await Api.PutAsync($"/v1/designs/{design}", PumpStation.Design());
        var young = new Facts($"{design}-young");
        var old = new Facts($"{design}-old");
        var down = new Facts($"{design}-down");
        await Task.WhenAll(
            new[] { young, old, down }.Select(facts => Api.PutAsync($"/v1/assets/{facts.Asset}", new { design }))
        );
        await SendAsync(young.Meter(1, 10), old.Meter(1, 900), down.Failure(1, "a"), down.Failure(1, "b"));

        var risks = await RisksAsync(design.ToLowerInvariant());

        Assert.Equal([down.Asset, old.Asset, young.Asset], Texts(risks, "asset"));
        Assert.Equal(
            (double)(await StateAsync(old))["missionReliability"]!,
            (double)risks[1]["assessment"]!["missionReliability"]!
        );
        Assert.Equal(
            ["2 0", "0 4", "0 0"],
            risks.Select(risk => $"{risk["assessment"]!["failed"]} {risk["assessment"]!["pastThreshold"]}")
        );
        Assert.Empty(await RisksAsync(design.Replace("t_", "%", StringComparison.Ordinal)));
        var belowTarget = (int)(await Api.GetAsync("/v1/risks/summary"))["belowTarget"]!;

        await SendAsync(down.Maintenance(2, "a", "replace"), down.Maintenance(2, "b", "replace"));
        Assert.Equal([old.Asset, young.Asset, down.Asset], Texts(await RisksAsync(design), "asset"));
        Assert.Equal(belowTarget - 1, (int)(await Api.GetAsync("/v1/risks/summary"))["belowTarget"]!);

        var longer = PumpStation.Design();
        longer["mission"]!["duration"] = 500;
        await Api.PutAsync($"/v1/designs/{design}", longer);
        await Api.SettleAsync();
        Assert.Equal(
            (double)(await StateAsync(old))["missionReliability"]!,
            (double)(await RisksAsync(design))[0]["assessment"]!["missionReliability"]!
        );
    }

    [Fact]
    public async Task A_curve_agrees_with_the_state_and_the_cycles_whatever_is_wrong_with_the_facts()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(PumpStation.History(facts, seed: 8, hours: 700, withFaults: true));

        foreach (var component in (await StateAsync(facts))["components"]!.AsArray())
        {
            var path = $"/v1/assets/{facts.Asset}/components/{component!["id"]}";
            var curve = await Api.GetAsync($"{path}/curve");

            Assert.Equal(
                (double)component["cycleReliability"]!,
                (double)curve["points"]!.AsArray()[^1]!["cycleReliability"]!
            );
            Assert.Equal(
                Texts(await Api.ListAsync($"{path}/history"), "cycleReliability"),
                Texts(curve["events"]!.AsArray().Where(each => each!["action"] is not null), "cycleReliability")
            );
        }
    }

    private async Task<List<JsonNode>> RisksAsync(string search)
    {
        await Eventually.TrueAsync("every asset is assessed", async () =>
            (int)(await Api.GetAsync("/v1/risks/summary"))["outdated"]! == 0
        );
        return await Api.ListAsync($"/v1/risks?search={Uri.EscapeDataString(search)}", limit: 2);
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : OverviewTests(fixture)
    {
        [Fact]
        public async Task A_curve_has_the_closed_form_hazard_a_step_at_each_action_and_the_date_of_its_threshold()
        {
            var facts = await PumpStation.RegisterAsync(Api);
            await SendAsync(
                facts.Meter(24, 100),
                facts.Meter(72, 300),
                facts.Maintenance(73, "a", "overhaul"),
                facts.Sensor(74, "a", 3),
                facts.Meter(96, 400)
            );

            var curve = await Api.GetAsync($"/v1/assets/{facts.Asset}/components/a/curve");

            Assert.NotEmpty(curve["points"]!.AsArray());
            Assert.NotEmpty(curve["forecast"]!.AsArray());
            var factor = 1.03 * Math.Exp(0.5);
            Assert.All(
                curve["points"]!
                    .AsArray()
                    .Concat(curve["forecast"]!.AsArray())
                    .Where(point => (double)point!["usage"]! != 300),
                point =>
                {
                    var usage = (double)point!["usage"]!;
                    var isOverhauled = usage > 300;
                    var start = isOverhauled ? 90 : 0;
                    var age = isOverhauled ? usage - 210 : usage;
                    var multiplier = isOverhauled ? factor : 1;
                    Assert.Equal(
                        multiplier * 2.4 / 900 * Math.Pow(age / 900, 1.4),
                        (double)point["hazardRate"]!,
                        1e-15
                    );
                    Assert.Equal(
                        Math.Exp(-multiplier * (CumulativeHazard(age) - CumulativeHazard(start))),
                        (double)point["cycleReliability"]!,
                        1e-12
                    );
                }
            );
            Assert.Equal(
                Math.Exp(-CumulativeHazard(300)),
                (double)Assert.Single(curve["events"]!.AsArray())!["cycleReliability"]!,
                1e-12
            );
            var left = (900 * Math.Pow(CumulativeHazard(90) - (Math.Log(0.85) / factor), 1 / 2.4)) - 190;
            Assert.Equal(
                DateTimeOffset.Parse(Facts.TimeAt(96 + (24 * left / 100)), null),
                (DateTimeOffset)curve["thresholdExpectedAt"]!,
                TimeSpan.FromSeconds(2)
            );

            static double CumulativeHazard(double age) => Math.Pow(age / 900, 2.4);
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : OverviewTests(fixture);
}
