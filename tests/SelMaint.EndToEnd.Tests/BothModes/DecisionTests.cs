using SelMaint.StandIns;

namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>Approving, rejecting, re-planning and exporting a plan.</summary>
public abstract class DecisionTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task A_plan_that_needs_approval_goes_out_only_once_it_has_it_and_a_revision_needs_its_own()
    {
        var design = PumpStation.Design();
        design["requireApproval"] = true;
        var facts = await PumpStation.RegisterAsync(Api, design);
        await using var receiver = new WebhookReceiver();
        await Api.PutAsync($"/v1/subscriptions/{facts.Asset}", receiver.Subscription(facts.Asset));
        await SendAsync(facts.Failure(1, "a"), facts.Failure(1, "b"), facts.MissionEnded(5, "m1"));
        var first = Assert.Single(await ListAsync("plans", facts, "&approval=pending"));

        var approval = (await PostAsync(first, "approve", new { note = "Parts are in" })).Json["approval"]!;
        await PostAsync(first, "approve");
        await SendAsync(facts.Sensor(2, "c", 2.1));
        Assert.Equal(approval.ToJsonString(), (await CurrentAsync(facts))["approval"]!.ToJsonString());
        await SendAsync(facts.Failure(3, "c"), facts.Failure(3, "d"));
        await PostAsync(await CurrentAsync(facts), "reject");

        Assert.Equal("approved local Parts are in", $"{approval["status"]} {approval["by"]} {approval["note"]}");
        Assert.Contains("superseded by revision 2", (await PostAsync(first, "approve")).Text);
        await Eventually.TrueAsync("the events have come", () => Task.FromResult(receiver.Received.Count >= 4));
        Assert.Equal(
            ["plan.proposed 1", "plan.published 1", "plan.proposed 2", "plan.rejected 2"],
            receiver.Received.Select(each => $"{each.Name} {each.Data["revision"]}")
        );
        await Api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");
    }

    [Fact]
    public async Task A_replan_keeps_the_problem_that_it_solved_and_outlives_late_facts_until_it_is_undone()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Failure(1, "a"), facts.MissionEnded(5, "m1"));

        var second = (
            await PostAsync(
                await CurrentAsync(facts),
                "replan",
                """{"limits":{"budget":900},"pin":{"a":"repair","d":"replace"}}"""
            )
        ).Json;
        var problem = await Api.GetAsync($"/v1/plans/{second["id"]}/problem");
        Assert.Equal(("2: repair a, replace d", 900), (WorkOf(second), (int)problem["budget"]!));
        Assert.Equal(
            (double)second["cost"]!,
            (double)(await Api.InsistAsync(HttpMethod.Post, "/v1/solve", problem)).Json["cost"]!
        );

        await SendAsync(Facts.Retraction(facts.Failure(1, "a")));
        var third = await CurrentAsync(facts);
        Assert.Equal(("3: replace d", """["a"]"""), (WorkOf(third), third["replan"]!["unpinned"]!.ToJsonString()));
        Assert.Contains(
            "is not for a component that works",
            (await PostAsync(third, "replan", """{"pin":{"a":"repair"}}""")).Text
        );
        Assert.Equal(HttpStatusCode.Conflict, (await PostAsync(second, "replan", "{}")).Status);

        var infeasible = (await PostAsync(third, "replan", """{"limits":{"budget":1},"pin":{"d":"replace"}}""")).Json;
        Assert.Equal(
            ("infeasible", HttpStatusCode.Conflict),
            ((string?)infeasible["status"], (await PostAsync(infeasible, "approve")).Status)
        );
        Assert.Equal("5: ", WorkOf((await PostAsync(infeasible, "replan", "{}")).Json));
    }

    [Fact]
    public async Task A_preview_stores_nothing_and_a_forbidden_action_stays_out_of_later_revisions()
    {
        const string Changes = """{"forbid":{"a":["repair"],"b":["repair","service","overhaul","replace"]}}""";
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Failure(1, "a"), facts.Failure(1, "b"), facts.MissionEnded(5, "m1"));
        var first = await CurrentAsync(facts);

        var preview = (await PostAsync(first, "preview", Changes)).Json;

        Assert.Equal(first.ToJsonString(), Assert.Single(await ListAsync("plans", facts)).ToJsonString());
        Assert.Equal("""["none"]""", preview["problem"]!["components"]![1]!["allow"]!.ToJsonString());
        Assert.Contains(
            "is also pinned",
            (await PostAsync(first, "preview", """{"pin":{"a":"repair"},"forbid":{"a":["repair"]}}""")).Text
        );
        Assert.Contains("did you mean", (await PostAsync(first, "preview", """{"forbid":{"a":["repiar"]}}""")).Text);
        var second = (await PostAsync(first, "replan", Changes)).Json;
        Assert.Equal(preview["result"]!["actions"]!.ToJsonString(), second["actions"]!.ToJsonString());
        await SendAsync(facts.Meter(2, 10), facts.Failure(3, "c"), facts.Meter(4, 20), facts.Failure(4, "d"));
        Assert.Equal("3: service a, repair c", WorkOf(await CurrentAsync(facts)));
    }

    [Fact]
    public async Task The_csv_and_the_job_sheet_list_the_work_and_keep_users_text_as_text()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.MissionEnded(5, "=1+1,<script>"));
        var first = await CurrentAsync(facts);
        var plan = (await PostAsync(first, "replan", """{"pin":{"d":"replace"},"note":"<img src=x>"}""")).Json;

        var csv = await ExportAsync(plan, "csv");
        var sheet = await ExportAsync(plan, "job-sheet");

        Assert.Equal(("text/csv", "text/html"), (csv.ContentType, sheet.ContentType));
        Assert.Equal(
            $"{plan["id"]},{facts.Asset},\"'=1+1,<script>\",2,current,,d,replace,1,0,4,"
                + "2020-01-01T05:00:00Z,2020-01-01T09:00:00Z,400",
            Assert.Single(csv.Text.TrimEnd().Split("\r\n")[1..])
        );
        Assert.Contains("<td>d</td><td>replace</td>", sheet.Text);
        Assert.Contains("&lt;img src=x&gt;", sheet.Text);
        Assert.DoesNotContain("<script", sheet.Text);
        Assert.Contains("Do not follow", (await ExportAsync(first, "job-sheet")).Text);
    }

    private static string WorkOf(JsonNode plan)
    {
        var actions = plan["actions"]!.AsArray().Select(action => $"{action!["action"]} {action["component"]}");
        return $"{plan["revision"]}: {string.Join(", ", actions)}";
    }

    private async Task<JsonNode> CurrentAsync(Facts facts) =>
        Assert.Single(await ListAsync("plans", facts, "&standing=current"));

    private Task<Answer> PostAsync(JsonNode plan, string verb, object? body = null) =>
        Api.TryAsync(HttpMethod.Post, $"/v1/plans/{plan["id"]}/{verb}", body);

    private Task<Answer> ExportAsync(JsonNode plan, string format) =>
        Api.InsistAsync(HttpMethod.Get, $"/v1/plans/{plan["id"]}/{format}");

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : DecisionTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : DecisionTests(fixture);
}
