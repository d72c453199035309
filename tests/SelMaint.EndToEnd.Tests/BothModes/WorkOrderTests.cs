using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class WorkOrderTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task A_webhook_that_fails_at_first_gets_every_event_signed_and_in_order_and_can_be_sent_one_again()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await using var receiver = new WebhookReceiver();
        receiver.Refusal = _ => receiver.Requests <= 1 ? new Reply(500) : null;
        var path = $"/v1/subscriptions/{facts.Asset}";
        var created = await Api.PutAsync(path, receiver.Subscription(facts.Asset));

        await SendAsync(facts.Sensor(0, "c", 8), facts.Meter(1, 200));
        await SendAsync(
            Facts.With(facts.MissionEnded(2, "m1"), "next", JsonNode.Parse("""{"mission":{"duration":5000}}"""))
        );
        await SendAsync(facts.Maintenance(3, "c", "replace"));
        await SendAsync(facts.MissionEnded(4, "m2"));
        await Eventually.TrueAsync("all is delivered", async () =>
            (await ListAsync("deliveries", facts, "&status=delivered")).Count == 4
        );

        Assert.Equal(
            ["alert.raised", "plan.notice", "alert.changed", "plan.published"],
            receiver.Received.Select(each => each.Name)
        );
        Assert.True(JsonNode.DeepEquals((await ListAsync("plans", facts))[0], receiver.Received.Last().Data));
        var first = (await ListAsync("deliveries", facts))[^1];
        Assert.Equal(["500", null], Texts(first["attempts"]!.AsArray(), "httpStatus"));
        await Api.InsistAsync(HttpMethod.Post, $"/v1/deliveries/{first["id"]}/retry");
        await Eventually.TrueAsync("it comes again", () => Task.FromResult(receiver.Received.Count == 5));
        Assert.Equal(receiver.Received.First().Body, receiver.Received.Last().Body);

        var shown = await Api.GetAsync(path);
        Assert.Equal(
            (HttpStatusCode.Created, HttpStatusCode.OK),
            (created.Status, (await Api.PutAsync(path, shown)).Status)
        );
        Assert.Equal(0, (int)(await Api.InsistAsync(HttpMethod.Post, $"{path}/retry")).Json["retried"]!);
        Assert.DoesNotContain(
            receiver.Secret[6..30],
            $"{created.Text}{shown}{await Api.GetAsync("/v1/subscriptions")}{Fixture.Installation.Log}"
        );
        await Api.InsistAsync(HttpMethod.Delete, path);
        Assert.Empty(await ListAsync("deliveries", facts));
    }

    [Fact]
    public async Task A_callback_records_what_was_really_done_once_and_refuses_what_cannot_be_true()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 300), facts.Failure(2, "a"), facts.Failure(2, "b"), facts.MissionEnded(5, "m1"));
        var plan = Assert.Single(await ListAsync("plans", facts));
        var path = $"/v1/plans/{plan["id"]}/completions";
        var planned = (string)plan["actions"]![0]!["component"]!;
        var actions = new[]
        {
            new { component = planned, action = "replace" },
            new { component = "d", action = "service" },
        };
        var report = new { time = Facts.TimeAt(7), actions };

        await AssertRefusedAsync(400, "before the mission ended", """{"time":"2020-01-01T07:00:00+09:00"}""");
        await AssertRefusedAsync(400, "has no zone", """{"time":"2020-01-01T07:00:00"}""");
        await AssertRefusedAsync(
            400,
            "did you mean \"replace\"",
            """{"actions":[{"component":"a","action":"replaec"}]}"""
        );
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Api.InsistAsync(HttpMethod.Post, path, report)));
        await Api.InsistAsync(HttpMethod.Post, path, new { actions });
        await AssertRefusedAsync(409, "has already been reported", "{}");
        await Api.SettleAsync();

        Assert.Equal(2, (await ListAsync("facts", facts, "&kind=maintenance")).Count);
        Assert.Equal([null, "repair"], Texts(await ListAsync("completions", facts), "plannedAction"));
        Assert.Equal(
            (0, 30),
            ((double)(await ComponentAsync(facts, planned))["age"]!, (double)(await ComponentAsync(facts, "d"))["age"]!)
        );

        async Task AssertRefusedAsync(int status, string cause, string body)
        {
            var answer = await Api.TryAsync(HttpMethod.Post, path, body);
            Assert.Equal(status, (int)answer.Status);
            Assert.Contains(cause, (string?)answer.Json["detail"]);
        }
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : WorkOrderTests(fixture)
    {
        [Theory]
        [InlineData("maximo")]
        [InlineData("odoo")]
        public async Task A_reading_leads_to_an_alert_a_plan_a_work_order_and_a_younger_component(string kind)
        {
            await using WorkOrderSystem system =
                kind == "maximo" ? new MaximoStandIn(TimeProvider.System) : new OdooStandIn(TimeProvider.System);
            await using var loop = await WorkLoop.StartAsync(Api, system);
            system.LoseNextReply();

            await SendAsync(loop.Wear);

            await loop.AssertClosesAsync();
            Assert.DoesNotContain(system.Key, Fixture.Installation.Log);
        }
    }

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : WorkOrderTests(fixture);
}
