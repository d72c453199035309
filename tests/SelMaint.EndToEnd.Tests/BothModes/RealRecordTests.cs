namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>Real records through the routes and the tables. The rules have tests of their own.</summary>
public abstract class RealRecordTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task The_clock_alone_raises_a_parked_assets_alert_at_its_instant()
    {
        var hoursToThreshold = 900 * Math.Pow(-Math.Log(0.85), 1 / 2.4);
        var crossing = DateTimeOffset.UtcNow.AddSeconds(3);
        var since = crossing.AddHours(-hoursToThreshold);
        var facts = await RegisterAsync("""{"usage":{"unit":"h","source":"calendar"}}""", since);

        await Eventually.TrueAsync("the alerts are raised", async () => (await ListAsync("alerts", facts)).Count == 4);

        Assert.All(await ListAsync("alerts", facts), alert =>
        {
            Assert.Equal(crossing, (DateTimeOffset)alert["time"]!, TimeSpan.FromMilliseconds(5));
            Assert.Equal(1, (int)alert["revision"]!);
        });
        var later = await Api.GetAsync($"/v1/assets/{facts.Asset}?at={since.AddHours(2_000).UtcDateTime:O}");
        Assert.Equal(2_000, (double)later["components"]![0]!["age"]!, 1e-6);
    }

    [Fact]
    public async Task What_cannot_be_true_is_set_aside_with_its_reason_and_can_be_confirmed()
    {
        var facts = await RegisterAsync("""{"usage":{"unit":"h"}}""");
        var typo = facts.Meter(2, 480);
        var shared = Facts.With(facts.Sensor(1, "a", 3), "component", null);

        await SendAsync(facts.Meter(1, 1), shared, typo, facts.Sensor(3, "b", -9999), facts.Meter(4, double.MaxValue));

        var setAside = await ListAsync("facts", facts, "&status=setAside&newestFirst=true");
        Assert.Equal(["implausible", "outOfRange", "implausible"], Texts(setAside, "reason"));
        Assert.Equal(["sensorOutOfRange"], Texts((await StateAsync(facts))["notices"]!.AsArray(), "kind"));
        await Eventually.TrueAsync("it has been assessed", async () =>
            (await Api.ListAsync($"/v1/risks?withNotices=true&search={facts.Asset}")).Count == 1
        );

        await SendAsync(Facts.With(typo, "confirm", true));

        var d = await ComponentAsync(facts, "d");
        Assert.Equal((480, 3), ((double)d["age"]!, (double)d["sensors"]!["vibration"]!));
        Assert.NotEmpty((await Api.GetAsync($"/v1/assets/{facts.Asset}/components/d/curve"))["sensors"]!.AsArray());
    }

    [Fact]
    public async Task A_limit_gives_notice_binds_a_plan_on_request_and_follows_a_part_by_its_serial()
    {
        var facts = await RegisterAsync("{}", limits: """[{"id":"life","usage":300}]""");
        await using var receiver = new StandIns.WebhookReceiver();
        await Api.PutAsync($"/v1/subscriptions/{facts.Asset}", receiver.Subscription(facts.Asset));
        var serial = $"P-{facts.Asset}";
        var used = Facts.With(
            Facts.With(facts.Maintenance(1, "a", "replace"), "serial", serial),
            "state",
            new JsonObject { ["age"] = 120 }
        );

        await SendAsync(used, facts.Meter(2, 100));
        await Eventually.TrueAsync("notice is given", () =>
            Task.FromResult(receiver.Received.Any(each => each.Name == "limit.due"))
        );
        var plan = (
            await Api.InsistAsync(HttpMethod.Post, $"/v1/assets/{facts.Asset}/plan", new { issue = true })
        ).Json;
        await SendAsync(facts.Maintenance(3, "a", "replace"));

        Assert.Equal(["limit"], Texts(plan["result"]!["actions"]!.AsArray(), "requiredBy"));
        Assert.Equal(
            [(string?)plan["mission"]],
            Texts(await ListAsync("plans", facts, "&standing=current"), "mission")
        );
        Assert.Equal(220, (double)(await Api.GetAsync($"/v1/parts/{serial}"))["state"]!["used"]!["life"]!);
        await Api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");
    }

    [Fact]
    public async Task An_asset_is_acknowledged_retired_and_removed_and_its_design_archived_with_nothing_lost()
    {
        var facts = await RegisterAsync("{}");
        var design = $"/v1/designs/{facts.Asset}";
        await SendAsync(facts.Meter(1, 500), facts.MissionEnded(1, "m1"));
        var alert = $"/v1/alerts/{(await ListAsync("alerts", facts))[0]["id"]}";
        await Api.InsistAsync(HttpMethod.Post, $"{alert}/acknowledge", new { note = "Seen" });
        Assert.Equal(HttpStatusCode.Conflict, (await Api.TryAsync(HttpMethod.Post, $"{design}/archive")).Status);

        await SendAsync(Facts.With(facts.Meter(2, 501), "kind", "retired"));
        await Api.InsistAsync(HttpMethod.Post, $"{design}/archive");

        var closed = await Api.GetAsync(alert);
        Assert.Equal(("closed", "Seen"), ((string?)closed["status"], (string?)closed["acknowledgements"]![0]!["note"]));
        Assert.Empty(await Api.ListAsync($"/v1/risks?search={facts.Asset}"));
        Assert.Single(await Api.ListAsync($"/v1/assets?retired=true&design={facts.Asset}"));
        Assert.Contains(facts.Asset, Texts(await Api.ListAsync("/v1/designs?archived=true"), "id"));
        Assert.DoesNotContain(facts.Asset, Texts(await Api.ListAsync("/v1/designs"), "id"));

        await Api.InsistAsync(HttpMethod.Delete, $"/v1/assets/{facts.Asset}");
        await Api.SettleAsync();

        Assert.Contains(
            "removed its registration",
            (await Api.TryAsync(HttpMethod.Get, $"/v1/assets/{facts.Asset}")).Text
        );
        Assert.Equal(["withdrawn"], Texts(await ListAsync("plans", facts), "standing"));
        Assert.Equal(3, (await ListAsync("facts", facts, "&status=waiting")).Count);

        await Api.InsistAsync(HttpMethod.Post, $"{design}/restore");
        await Api.PutAsync($"/v1/assets/{facts.Asset}", new { design = facts.Asset });
        Assert.Equal(501, (double)(await StateAsync(facts))["meter"]!);
    }

    [Fact]
    public async Task A_near_match_is_named_on_both_sides_and_the_calendar_is_refused_until_assets_have_a_start()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var shouted = new Facts(facts.Asset.ToUpperInvariant());
        var byCalendar = DesignWith("""{"usage":{"unit":"days","source":"calendar"}}""");

        await SendAsync(shouted.Meter(1, 5));
        var refused = await Api.TryAsync(HttpMethod.Put, $"/v1/designs/{facts.Asset}", byCalendar);

        Assert.Contains(facts.Asset, (string?)Assert.Single(await ListAsync("facts", shouted))["detail"]);
        Assert.Equal(["similarId"], Texts((await StateAsync(facts))["notices"]!.AsArray(), "kind"));
        Assert.Equal(HttpStatusCode.Conflict, refused.Status);
        Assert.Contains(facts.Asset, refused.Text);
    }

    private static JsonNode DesignWith(string changes)
    {
        var design = PumpStation.Design();
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            design[name] = value?.DeepClone();
        }

        return design;
    }

    private async Task<Facts> RegisterAsync(string changes, DateTimeOffset? since = null, string limits = "[]")
    {
        var id = $"station-{Guid.NewGuid():N}";
        var design = DesignWith(changes);
        design["types"]!["pump"]!["limits"] = JsonNode.Parse(limits);
        await Api.PutAsync($"/v1/designs/{id}", design);
        await Api.PutAsync($"/v1/assets/{id}", new { design = id, since = since?.ToString("O") ?? Facts.TimeAt(0) });
        return new Facts(id);
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : RealRecordTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : RealRecordTests(fixture);
}
