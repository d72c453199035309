namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class OptimisedPolicyTests(ModeFixture fixture) : InBothModes(fixture)
{
    // The design's best threshold, as `selmaint policy` gives it, and the usage at which a new component reaches that.
    private const double Threshold = 0.670173;
    private static readonly double Due = 100 * Math.Pow(-Math.Log(Threshold), 1 / 2.8);

    /// <summary>
    /// The published example of a threshold policy, as a design. The many cycles give facts time to overtake the
    /// search.
    /// </summary>
    internal static JsonNode Design()
    {
        var example = JsonNode.Parse(File.ReadAllText(Repository.Case("policy/threshold.json")))!;
        var reduces = example["reduces"] ?? "age";
        return JsonNode.Parse(
            $$$"""
            {"types":{"t":{"lifetime":{{{example["lifetime"]}}},
              "policy":{"enforce":true,"optimise":{"durations":{{{example["durations"]}}},"maxCycles":1000}},
              "actions":[{"id":"replace","renews":true,"cost":9,"duration":1},
                {"id":"service","cost":1,"duration":1,"ageFactor":{{{example["ageFactor"]}}},
                 "hazardFactor":{{{example["hazardFactor"]}}},"reduces":"{{{reduces}}}"}]}},
             "components":[{"id":"a","type":"t"}],"structure":"a","mission":{"duration":1},"objective":"minCost"}
            """
        )!;
    }

    [Fact]
    public async Task Facts_that_come_before_the_threshold_get_their_alert_and_a_plan_that_meets_it()
    {
        var facts = new Facts($"early-{Guid.NewGuid():N}");
        await SendAsync(facts.Meter(1, 0.999 * Due), facts.Meter(2, 1.001 * Due), facts.MissionEnded(3, "m1"));

        await PumpStation.RegisterAsync(Api, Design(), facts.Asset);
        await Api.SettleAsync();

        var policy = Assert.Single(await Api.ListAsync($"/v1/policies?design={facts.Asset}"))["result"]!;
        Assert.Equal(Threshold, (double)policy["threshold"]!, 1e-6);
        Assert.Equal(6, (int)(await Api.GetAsync($"/v1/designs/{facts.Asset}"))["types"]!["t"]!["policy"]!["cycles"]!);
        var alert = Assert.Single(await ListAsync("alerts", facts));
        Assert.Equal(
            (1.001 * Due, (double)policy["threshold"]!),
            ((double)alert["meter"]!, (double)alert["threshold"]!)
        );
        var plan = Assert.Single(await ListAsync("plans", facts));
        Assert.Equal(
            (1, 2, "service"),
            ((int)plan["revision"]!, (int)plan["designVersion"]!, (string?)plan["actions"]![0]!["action"])
        );
        var solved = await Api.InsistAsync(
            HttpMethod.Post,
            "/v1/solve",
            await Api.GetAsync($"/v1/plans/{plan["id"]}/problem")
        );
        Assert.Equal(plan["actions"]!.ToJsonString(), solved.Json["actions"]!.ToJsonString());
    }

    [Fact]
    public async Task A_policy_is_worked_out_again_only_if_its_question_changes_and_its_alerts_stand_meanwhile()
    {
        var facts = await PumpStation.RegisterAsync(Api, Design());
        var path = $"/v1/designs/{facts.Asset}";
        await SendAsync(facts.Meter(1, 3 * Due));

        await Api.PutAsync(path, Design());
        await Api.PutAsync(path, await Api.GetAsync(path));
        await Api.PutAsync(path, Facts.With(Design().AsObject(), "budget", 50));
        var changed = await Api.GetAsync(path);
        changed["types"]!["t"]!["policy"]!["optimise"]!["maxCycles"] = 999;
        await Api.PutAsync(path, changed);
        await Api.SettleAsync();

        Assert.Equal(
            ["cbm", "local", "local", "cbm", "local"],
            Texts(await Api.ListAsync($"{path}/versions"), "createdBy")
        );
        var alert = Assert.Single(await ListAsync("alerts", facts));
        Assert.Equal(("open", 1), ((string?)alert["status"], (int)alert["revision"]!));
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : OptimisedPolicyTests(fixture)
    {
        [Fact]
        public async Task Running_to_failure_raises_no_alert_even_when_the_reliability_is_nil()
        {
            var design = Design();
            design["types"]!["t"]!["lifetime"] = new JsonObject { ["distribution"] = "exponential", ["mean"] = 10 };
            design["types"]!["t"]!["policy"]!["optimise"]!["maxCycles"] = 5;
            var facts = await PumpStation.RegisterAsync(Api, design);

            await SendAsync(facts.Meter(1, 1e6));

            Assert.True(
                (bool)
                    Assert.Single(await Api.ListAsync($"/v1/policies?design={facts.Asset}"))["result"]!["runToFailure"]!
            );
            Assert.Equal(0, (double)(await ComponentAsync(facts, "a"))["cycleReliability"]!);
            Assert.Empty(await ListAsync("alerts", facts));
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : OptimisedPolicyTests(fixture);
}
