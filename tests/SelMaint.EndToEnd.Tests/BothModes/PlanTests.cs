namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class PlanTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Facts_that_leave_the_work_as_it_is_give_no_revision_but_keep_the_figures_true()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Meter(1, 100), facts.MissionEnded(5, "m1"));
        var before = Assert.Single(await ListAsync("plans", facts));

        await SendAsync(facts.MissionEnded(5, "m1"), facts.Failure(6, "a"), facts.Sensor(2, "a", 9, "noise"));
        Assert.Equal(before.ToJsonString(), Assert.Single(await ListAsync("plans", facts)).ToJsonString());

        await SendAsync(facts.Sensor(2, "a", 3));
        var after = Assert.Single(await ListAsync("plans", facts));
        var solved = (
            await Api.InsistAsync(HttpMethod.Post, "/v1/solve", await Api.GetAsync($"/v1/plans/{after["id"]}/problem"))
        ).Json;
        Assert.Equal((string?)before["id"], (string?)after["id"]);
        Assert.True((double)after["reliability"]! < (double)before["reliability"]!);
        Assert.Equal((double)solved["reliability"]!, (double)after["reliability"]!);
    }

    [Fact]
    public async Task Issued_plans_keep_their_design_version_and_later_ones_take_the_new()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Failure(1, "a"), facts.Failure(1, "b"), facts.MissionEnded(2, "m1"));
        var design = PumpStation.Design();
        design["types"]!["pump"]!["actions"]![0]!["cost"] = 55;

        Assert.Equal(1, (int)(await Api.PutAsync($"/v1/designs/{facts.Asset}", PumpStation.Design())).Json["version"]!);
        Assert.Equal(2, (int)(await Api.PutAsync($"/v1/designs/{facts.Asset}", design)).Json["version"]!);
        await SendAsync(facts.MissionEnded(3, "m2"), facts.Sensor(0, "a", 1, "noise"));

        Assert.Equal(["m2 1 current optimal 55", "m1 1 current optimal 40"], await PlansAsync(facts));
        Assert.Equal(["2", "1"], Texts(await ListAsync("plans", facts), "designVersion"));
        Assert.Equal(
            40,
            (double)
                (await Api.GetAsync($"/v1/designs/{facts.Asset}?version=1"))["types"]!["pump"]!["actions"]![0]!["cost"]!
        );
    }

    [Fact]
    public async Task A_design_that_looks_ahead_gets_one_plan_with_its_reasons_and_the_same_on_request()
    {
        var facts = await PumpStation.RegisterAsync(Api, RemotePumps.Design());

        await SendAsync(
            facts.MissionEnded(1, "m1"),
            Facts.With(facts.MissionEnded(2, "m2"), "next", JsonNode.Parse("""{"objective":"minTime"}"""))
        );

        Assert.Equal(["m2 1 current optimal 3500", "m1 1 current feasible 4000"], await PlansAsync(facts));
        var plan = (await ListAsync("plans", facts))[1];
        var solved = (await Api.InsistAsync(HttpMethod.Post, "/v1/solve", RemotePumps.Design())).Json;
        Assert.True(JsonNode.DeepEquals(solved["actions"], plan["actions"]));
        Assert.True(JsonNode.DeepEquals(solved["outlook"], plan["outlook"]));
        Assert.True((double)plan["actions"]![1]!["forLater"]!["saving"]! > 0);
        var sheet = await Api.InsistAsync(HttpMethod.Get, $"/v1/plans/{plan["id"]}/job-sheet");
        Assert.Contains("booster, replace: not needed for this mission", sheet.Text);
    }

    [Fact]
    public async Task Retracting_a_missions_end_withdraws_its_plan()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.MissionEnded(1, "m1"));

        await SendAsync(Facts.Retraction(facts.MissionEnded(1, "m1")));

        Assert.Equal(["m1 1 withdrawn optimal 0"], await PlansAsync(facts));
    }

    [Fact]
    public async Task One_trace_leads_from_a_facts_arrival_to_its_plan()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var traceId = Guid.NewGuid().ToString("N");
        using var traced = new Api(Api.Url);
        traced.Http.DefaultRequestHeaders.Add("traceparent", $"00-{traceId}-00000000000000a1-01");

        await traced.PostFactsAsync(facts.MissionEnded(1, "m1"));

        var path = new List<string>();
        await Eventually.TrueAsync("the spans lead from the solve back to the caller", () =>
        {
            var spans = Fixture.Traces.Spans.Where(span => span.TraceId == traceId).ToList();
            path.Clear();
            var span = spans.Find(span => span.Name == "solve");
            var parent = "";
            for (; span is not null; span = spans.Find(each => each.Id == parent))
            {
                path.Insert(0, span.Name);
                parent = span.ParentId;
            }

            return Task.FromResult(parent == "00000000000000a1");
        });
        Assert.Equal(
            [
                "POST /v1/facts",
                "send selmaint.fleet.facts",
                "process selmaint.fleet.facts",
                "send selmaint.planner.missions",
                "process selmaint.planner.missions",
                "solve",
            ],
            path.Distinct()
        );
    }

    private async Task<IEnumerable<string>> PlansAsync(Facts facts) =>
        (await ListAsync("plans", facts)).Select(plan =>
            $"{plan["mission"]} {plan["revision"]} {plan["standing"]} {plan["status"]} {plan["cost"]}"
        );

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : PlanTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : PlanTests(fixture);
}
