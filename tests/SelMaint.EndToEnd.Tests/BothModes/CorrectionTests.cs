namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>Corrections that must pass between the services' tables. The rules have tests of their own.</summary>
public abstract class CorrectionTests(ModeFixture fixture) : InBothModes(fixture)
{
    [Fact]
    public async Task Work_reported_straight_after_a_retraction_takes_the_place_of_what_was_retracted()
    {
        var (facts, plan) = await BreakAsync();
        var path = $"/v1/plans/{plan["id"]}/completions";
        await Api.InsistAsync(HttpMethod.Post, path, new { time = Facts.TimeAt(7) });

        await Api.PostFactsAsync([Facts.Retraction(facts.Maintenance(7, "a", "repair"))]);
        await Api.InsistAsync(HttpMethod.Post, path, new { time = Facts.TimeAt(8) });
        await Api.SettleAsync();

        Assert.True((bool)(await ComponentAsync(facts, "a"))["working"]!);
        var completion = Assert.Single(await ListAsync("completions", facts));
        Assert.Equal(Facts.TimeAt(8), (string?)completion["time"]);
    }

    [Fact]
    public async Task Work_sent_as_a_fact_is_listed_under_its_plan_and_a_report_of_it_adds_nothing()
    {
        var (facts, plan) = await BreakAsync();

        await SendAsync(facts.Maintenance(7, "a", "repair"));
        await Api.InsistAsync(HttpMethod.Post, $"/v1/plans/{plan["id"]}/completions", new { });
        await Api.SettleAsync();

        Assert.Equal([(string?)plan["id"]], Texts(await ListAsync("completions", facts), "subject"));
        Assert.Single(await ListAsync("facts", facts, "&kind=maintenance"));
    }

    [Fact]
    public async Task A_fact_that_follows_the_report_of_the_same_work_is_shown_as_that_work()
    {
        var (facts, plan) = await BreakAsync();
        await Api.InsistAsync(HttpMethod.Post, $"/v1/plans/{plan["id"]}/completions", new { time = Facts.TimeAt(7) });
        await Api.SettleAsync();

        await SendAsync(facts.Maintenance(8, "a", "repair"));
        await SendAsync(facts.Meter(0.5, 5));

        var work = await ListAsync("facts", facts, "&kind=maintenance&status=counted");
        Assert.Equal([null, "sameWork"], Texts(work, "reason"));
        Assert.Equal(2, (int)(await ComponentAsync(facts, "a"))["cycle"]!);
    }

    [Fact]
    public async Task A_rejection_outlasts_a_result_with_no_plan_and_a_correction_of_the_missions_end()
    {
        var (facts, plan) = await BreakAsync();
        await Api.InsistAsync(HttpMethod.Post, $"/v1/plans/{plan["id"]}/reject");
        JsonObject[] late = [facts.Failure(3, "c"), facts.Failure(3, "d")];

        await SendAsync(late);
        Assert.Equal("infeasible", (string?)(await ListAsync("plans", facts))[0]["status"]);
        await SendAsync([
            .. late.Append(facts.MissionEnded(5, "m1")).Select(Facts.Retraction),
            facts.MissionEnded(6, "m1"),
        ]);

        var current = Assert.Single(await ListAsync("plans", facts, "&standing=current"));
        Assert.Equal("pending", (string?)current["approval"]?["status"]);
    }

    /// <summary>A break whose plan is to repair pump a, with no money for more.</summary>
    private async Task<(Facts Facts, JsonNode Plan)> BreakAsync()
    {
        var design = PumpStation.Design();
        design["budget"] = 50;
        var facts = await PumpStation.RegisterAsync(Api, design);
        await SendAsync(
            facts.Meter(1, 20),
            facts.Sensor(1, "b", 3),
            facts.Failure(2, "a"),
            facts.Failure(2, "b"),
            facts.MissionEnded(5, "m1")
        );
        return (facts, Assert.Single(await ListAsync("plans", facts)));
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture) : CorrectionTests(fixture);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture) : CorrectionTests(fixture);
}
