namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class FactRuleTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Of_two_facts_in_conflict_the_same_one_counts_until_it_is_retracted()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 12));
        await SendAsync(facts.Meter(1, 10), facts.Meter(1, 12));

        var setAside = Assert.Single(await ListAsync("facts", facts, "&status=setAside"));
        Assert.Equal((12, "conflict"), ((double)setAside["fact"]!["meter"]!, (string?)setAside["reason"]));
        Assert.Equal(
            ["10", "1"],
            [$"{(await StateAsync(facts))["meter"]}", $"{(await StateAsync(facts))["setAsideFacts"]}"]
        );

        await SendAsync(Facts.Retraction(facts.Meter(1, 10)));
        await SendAsync(facts.Meter(1, 10));

        Assert.Equal(12, (double)(await StateAsync(facts))["meter"]!);
        Assert.Empty(await ListAsync("facts", facts, "&status=setAside"));
    }

    [Fact]
    public async Task Facts_wait_for_their_asset_their_component_and_their_action()
    {
        var facts = new Facts($"station-{Guid.NewGuid():N}");
        await SendAsync(facts.Meter(1, 50), facts.Failure(2, "e"), facts.Maintenance(3, "a", "polish"));
        Assert.Equal(
            ["unknownAsset", "unknownAsset", "unknownAsset"],
            Texts(await ListAsync("facts", facts, "&status=waiting"), "reason")
        );
        Assert.Contains(
            "Facts waiting for it: 3",
            (await Api.TryAsync(HttpMethod.Get, $"/v1/assets/{facts.Asset}")).Text
        );

        await PumpStation.RegisterAsync(Api, asset: facts.Asset);
        Assert.Equal(
            ["unknownComponent", "unknownAction"],
            Texts(await ListAsync("facts", facts, "&status=waiting"), "reason")
        );

        var design = PumpStation.Design();
        design["components"]!.AsArray().Add(new JsonObject { ["id"] = "e", ["type"] = "pump" });
        design["structure"]!["series"]!.AsArray().Add("e");
        design["types"]!["pump"]!["actions"]!
            .AsArray()
            .Add(
                new JsonObject
                {
                    ["id"] = "polish",
                    ["cost"] = 1,
                    ["duration"] = 1,
                    ["ageFactor"] = 0.5,
                }
            );
        await Api.PutAsync($"/v1/designs/{facts.Asset}", design);
        await Api.SettleAsync();

        Assert.Empty(await ListAsync("facts", facts, "&status=waiting"));
        Assert.Equal(
            (false, 25),
            ((bool)(await ComponentAsync(facts, "e"))["working"]!, (double)(await ComponentAsync(facts, "a"))["age"]!)
        );
        Assert.Equal(0, (double)(await StateAsync(facts))["missionReliability"]!);
    }

    [Fact]
    public async Task An_asset_starts_from_its_own_meter_and_states_and_they_can_be_corrected()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 1_010));
        await Api.PutAsync(
            $"/v1/assets/{facts.Asset}",
            new
            {
                design = facts.Asset,
                meter = 1_000,
                components = new[]
                {
                    new
                    {
                        id = "b",
                        age = 200,
                        hazardFactor = 2,
                    },
                },
            }
        );

        var b = await ComponentAsync(facts, "b");
        Assert.Equal((10, 210), ((double)(await ComponentAsync(facts, "a"))["age"]!, (double)b["age"]!));
        Assert.Equal(
            Math.Exp(-2 * (Math.Pow(210 / 900.0, 2.4) - Math.Pow(200 / 900.0, 2.4))),
            (double)b["cycleReliability"]!,
            1e-12
        );
        Assert.Equal(
            (900 * Math.Pow((-Math.Log(0.85) / 2) + Math.Pow(200 / 900.0, 2.4), 1 / 2.4)) - 210,
            (double)b["usageToThreshold"]!,
            1e-8
        );
    }

    [Fact]
    public async Task A_components_history_shows_what_each_action_did()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(
            facts.Meter(1, 100),
            facts.Maintenance(1, "a", "service"),
            facts.Meter(2, 150),
            facts.Failure(2, "a"),
            facts.Meter(3, 170),
            facts.Maintenance(3, "a", "service")
        );

        var cycles = await Api.ListAsync($"/v1/assets/{facts.Asset}/components/a/history", limit: 1);

        string[] fields = ["cycle", "action", "usage", "failed", "ageBefore", "ageAfter", "hazardFactorBefore"];
        Assert.Equal(
            ["1 service 100 false 100 10 1", "2 service 50 true 60 20 1.08"],
            cycles.Select(cycle => string.Join(' ', fields.Select(field => cycle[field])))
        );
    }

    [Fact]
    public async Task Absurd_sensor_values_and_a_passed_end_of_life_still_give_numbers_and_a_plan()
    {
        var design = PumpStation.Design();
        design["types"]!["pump"]!["lifetime"] = JsonNode.Parse(
            """{"distribution":"jiang","beta":0.07,"gamma":450,"eta":9.5}"""
        );
        var facts = await PumpStation.RegisterAsync(Api, design);
        await SendAsync(
            facts.Sensor(1, "a", 1e300),
            facts.Sensor(1, "b", -1e300),
            facts.Meter(2, 1e15),
            facts.MissionEnded(3, "m")
        );

        Assert.Equal(
            ["0", "0", "0", "0"],
            Texts((await StateAsync(facts))["components"]!.AsArray(), "cycleReliability")
        );
        Assert.Equal(4, (await ListAsync("alerts", facts)).Count);
        Assert.Single(await ListAsync("plans", facts));
    }

    [Fact]
    public async Task Ids_stay_text_whatever_they_hold()
    {
        var facts = await PumpStation.RegisterAsync(
            Api,
            asset: $"M/V 'Øresund\"; DROP TABLE fleet_facts; <b> 100% ? {Guid.NewGuid():N}"
        );
        await SendAsync(facts.Meter(1, 500));

        Assert.Equal(facts.Asset, (string?)(await StateAsync(facts))["id"]);
        Assert.Equal(Enumerable.Repeat(facts.Asset, 4), Texts(await ListAsync("alerts", facts), "asset"));
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : FactRuleTests(fixture)
    {
        [Fact]
        public async Task A_retraction_that_comes_first_waits_for_its_fact()
        {
            var facts = await PumpStation.RegisterAsync(Api);
            await SendAsync(Facts.Retraction(facts.Failure(1, "a")));
            Assert.Equal(["nothingToRetract"], Texts(await ListAsync("facts", facts), "reason"));

            await SendAsync(facts.Failure(1, "a"));

            Assert.True((bool)(await ComponentAsync(facts, "a"))["working"]!);
            Assert.Equal(["counted", "retracted"], Texts(await ListAsync("facts", facts), "status"));
        }

        [Fact]
        public async Task A_reading_that_goes_back_is_ignored_and_shown_until_the_meter_is_known_to_be_replaced()
        {
            var facts = await PumpStation.RegisterAsync(Api);
            await SendAsync(
                facts.Meter(0, 50),
                facts.Meter(1, 100),
                facts.Meter(3, 7),
                Facts.With(facts.Failure(4, "b"), "meter", 9)
            );

            Assert.Equal(
                ["meterWentBack", "meterWentBack"],
                Texts(await ListAsync("facts", facts, "&status=setAside"), "reason")
            );
            Assert.False((bool)(await ComponentAsync(facts, "b"))["working"]!);
            Assert.Equal(100, (double)(await ComponentAsync(facts, "a"))["age"]!);

            await SendAsync(Facts.With(facts.MeterReplaced(2, 2), "finalMeter", 104));

            Assert.Empty(await ListAsync("facts", facts, "&status=setAside"));
            Assert.Equal(
                (9, 111),
                ((double)(await StateAsync(facts))["meter"]!, (double)(await ComponentAsync(facts, "a"))["age"]!)
            );
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : FactRuleTests(fixture);
}
