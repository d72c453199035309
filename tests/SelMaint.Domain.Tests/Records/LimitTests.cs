namespace SelMaint.Domain.Tests.Records;

/// <summary>A pump's life is 1,000 and it must be inspected every 365 days. Missions are of 100, and 30 days.</summary>
public sealed class LimitTests
{
    private const string Limited = """
        {"lifetime":{"distribution":"weibull","shape":2,"scale":90000},"covariates":[],
         "limits":[{"id":"life","usage":1000},{"id":"annual","days":365,"resetBy":["inspect"]}],
         "actions":[
          {"id":"inspect","inspection":true,"cost":5,"duration":1},
          {"id":"service","ageFactor":0.1,"cost":90,"duration":1},
          {"id":"replace","renews":true,"cost":400,"duration":1}]}
        """;

    [Fact]
    public async Task Imperfect_work_takes_nothing_off_a_limit_and_the_plan_replaces_what_would_pass_it()
    {
        var fleet = await StartAsync();

        await fleet.SendAsync(
            Meter(1, 500),
            Maintenance(1, "a", "service"),
            Maintenance(1, "b", "replace"),
            Failure(1, "c")
        );
        await fleet.SendAsync(Meter(2, 950), MissionEnds(2));

        Assert.Equal([950, 450, 500, 950], (await fleet.ViewAsync()).Components.Select(pump => pump.Used!["life"]));
        Assert.Equal("replace a, replace d", WorkOf(fleet.Planner.Current));
        Assert.All(fleet.Planner.Current.Actions, action => Assert.Equal(Requirement.Limit, action.RequiredBy));
    }

    [Fact]
    public async Task An_inspection_resets_its_own_limit_and_nothing_else()
    {
        var design = PumpDesign(pump: Limited.Replace("90000", "900", StringComparison.Ordinal));
        var fleet = await Fleet.StartAsync(design, Since(0), hour: 240);
        await fleet.SendAsync(Meter(1, 500), Failure(1, "b"));
        var before = await fleet.PumpAsync("a");

        await fleet.SendAsync(Maintenance(48, "a", "inspect"), Maintenance(48, "b", "inspect"));

        var after = await fleet.PumpAsync("a");
        Assert.Equal((10, 8, 500), (before.Used!["annual"], after.Used!["annual"], after.Used["life"]));
        Assert.Equal(
            (before.Age, before.Cycle, before.CycleReliability),
            (after.Age, after.Cycle, after.CycleReliability)
        );
        Assert.False((await fleet.PumpAsync("b")).Working);
        Assert.Empty(fleet.CyclesOf("a"));
        Assert.Equal(Enumerable.Repeat(AlertStatus.Open, 4), fleet.Alerts.Select(alert => alert.Status));
    }

    [Fact]
    public async Task A_limit_in_days_gives_notice_by_the_clock_two_missions_ahead_once_and_again_after_its_reset()
    {
        var fleet = await StartAsync(new("a") { Used = new Dictionary<string, double> { ["annual"] = 300 } });
        await fleet.WaitUntilAsync((5 * 24) - 0.01);
        Assert.Empty(Notices(fleet));

        await fleet.WaitUntilAsync((5 * 24) + 0.01);
        await fleet.RestartAsync();
        await fleet.SendAsync(Meter(100, 1));
        Assert.Equal([("a", "annual", At(65 * 24))], Notices(fleet));
        Assert.Contains("until 7 Mar 2026", Assert.Single((await fleet.ViewAsync()).Notices).Message);

        await fleet.SendAsync(Maintenance(120, "a", "inspect"));
        await fleet.WaitUntilAsync((310 * 24) + 0.01);
        Assert.Equal(At(370 * 24), Notices(fleet).Last(notice => notice.Component == "a").DueAt);
    }

    [Fact]
    public async Task A_limit_in_usage_gives_notice_at_the_reading_that_comes_within_its_warning()
    {
        var fleet = await StartAsync(new("a", Age: 100));
        await fleet.SendAsync(Meter(1, 699));
        Assert.Empty(Notices(fleet));

        await fleet.SendAsync(Meter(2, 700));
        await fleet.SendAsync(Meter(3, 701));

        Assert.Equal([("a", "life", null)], Notices(fleet));
    }

    [Fact]
    public async Task A_used_part_brings_its_state_and_one_that_comes_off_leaves_its_own_under_its_serial()
    {
        var fleet = await StartAsync(new("a") { Serial = "P-1" });
        var used = new PartState(300, 1.2, 2, new Dictionary<string, double> { ["annual"] = 40 });
        await fleet.SendAsync(Meter(1, 200), Maintenance(1, "a", "service"), Meter(48, 250));

        await fleet.SendAsync(Maintenance(48, "a", "replace") with { Serial = "P-2", State = used }, Meter(72, 260));

        var pump = await fleet.PumpAsync("a");
        var end = fleet.CyclesOf("a").Last();
        Assert.Equal(("P-2", 310, 1.2, 2), (pump.Serial, pump.Age, pump.HazardFactor, pump.Cycle));
        Assert.Equal((310, 41), (pump.Used!["life"], pump.Used["annual"]));
        Assert.Equal("P-1", end.Serial);
        Assert.Equal("""{"age":70,"hazardFactor":1,"cycle":2,"used":{"life":250,"annual":2}}""", Json(end.Removed));
    }

    [Fact]
    public async Task A_part_that_cannot_have_been_fitted_so_waits_with_the_reason()
    {
        var fleet = await StartAsync();
        var unknown = new PartState(Used: new Dictionary<string, double> { ["lift"] = 1 });

        await fleet.SendAsync(
            Maintenance(1, "a", "service") with
            {
                Serial = "P",
            },
            Maintenance(2, "a", "replace") with
            {
                State = unknown,
            }
        );

        Assert.Equal([Verdict.NotARenewal, Verdict.UnknownLimit], fleet.Verdicts);
    }

    private static Task<Fleet> StartAsync(StartingState? start = null) =>
        Fleet.StartAsync(
            PumpDesign("""{"mission":{"duration":100,"days":30}}""", Limited),
            Since(0, start is null ? [] : [start]),
            hour: 0
        );

    private static IEnumerable<(string Component, string Limit, DateTimeOffset? DueAt)> Notices(Fleet fleet) =>
        fleet.Published.OfType<LimitDue>().Select(due => (due.Notice.Component, due.Notice.Limit, due.Notice.DueAt));
}
