namespace SelMaint.Domain.Tests.Work;

/// <summary>The mission ends at hour 9 with a plan to repair pump a.</summary>
public sealed class CompletionTests
{
    [Fact]
    public async Task Work_counts_once_however_often_it_is_reported()
    {
        var (fleet, plan) = await StartAsync();

        var first = await fleet.Dispatch.ReportAsync(plan, 11, "a");
        var again = await fleet.Dispatch.ReportAsync(plan, 12, "a");
        await fleet.SettleAsync();
        var other = await fleet.Dispatch.ReportAsync(plan, 13, "a", "replace");

        Assert.All([again, other], counted => Assert.Equal(first, counted));
        Assert.Equal([("repair", At(11))], WorkOn(fleet));
        Assert.Empty(fleet.Dispatch.OpenWork);
    }

    [Theory]
    [InlineData(11, "replace")]
    [InlineData(12, "repair")]
    public async Task After_its_fact_is_retracted_the_real_work_can_be_reported(int hour, string action)
    {
        var (fleet, plan) = await StartAsync();
        await fleet.Dispatch.ReportAsync(plan, 11, "a");
        await fleet.SendAsync(Retraction(Maintenance(11, "a", "repair")));
        Assert.Empty(fleet.Dispatch.Records.Completions);
        Assert.Equal(["repair a"], fleet.Dispatch.OpenWork);

        await fleet.Dispatch.ReportAsync(plan, hour, "a", action);
        await fleet.SettleAsync();

        Assert.True((await fleet.PumpAsync("a")).Working);
        Assert.Equal([(action, At(hour))], WorkOn(fleet));
    }

    [Fact]
    public async Task A_report_that_would_become_the_very_fact_that_was_retracted_is_refused()
    {
        var (fleet, plan) = await StartAsync();
        await fleet.Dispatch.ReportAsync(plan, 11, "a");
        await fleet.SendAsync(Retraction(Maintenance(11, "a", "repair")));

        var refusal = await Assert.ThrowsAsync<ConflictException>(() => fleet.Dispatch.ReportAsync(plan, 11, "a"));

        Assert.Contains("report it with another time", refusal.Message);
    }

    [Fact]
    public async Task Retracting_the_fact_of_a_closed_task_does_not_order_it_again()
    {
        var (fleet, _) = await StartAsync();
        await fleet.Dispatch.CloseTaskAsync(11, "a");

        await fleet.SendAsync(Retraction(Maintenance(11, "a", "repair")));

        Assert.Single(fleet.Dispatch.Tasks);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_fact_sent_directly_is_matched_to_its_plan_whichever_comes_first(bool planFirst)
    {
        var fleet = await Fleet.StartAsync();
        Fact[] facts = [MissionEnds(9), Maintenance(11, "a", "repair")];
        await fleet.SendAsync([.. BothFail(2, "a", "b"), facts[planFirst ? 0 : 1]]);
        await fleet.SendAsync(facts[planFirst ? 1 : 0]);
        var plan = fleet.Planner.Current;

        var counted = await fleet.Dispatch.ReportAsync(plan, 500, "a");
        await fleet.SettleAsync();

        Assert.Equal(counted, Assert.Single(fleet.Dispatch.Records.Completions) with { PlannedAction = null });
        Assert.Equal((plan.Id, "tester"), (counted.Subject, counted.ReportedBy));
        Assert.Equal([("repair", At(11))], WorkOn(fleet));
        Assert.Empty(fleet.Dispatch.OpenWork);
    }

    [Theory]
    [InlineData(11, 11)]
    [InlineData(11, 30)]
    [InlineData(30, 11)]
    public async Task A_report_and_a_fact_that_cross_on_their_way_count_once_at_the_earlier_time(int report, int fact)
    {
        var (fleet, plan) = await StartAsync();

        fleet.Post(Maintenance(fact, "a", "repair"));
        await fleet.Dispatch.ReportAsync(plan, report, "a");
        await fleet.SettleAsync();

        Assert.Equal([("repair", At(11))], WorkOn(fleet));
        Assert.Single(fleet.Verdicts, verdict => verdict == Verdict.SameWork);
    }

    [Theory]
    [InlineData("failure")]
    [InlineData("reading")]
    [InlineData("mission")]
    [InlineData("days")]
    public async Task The_same_action_is_new_work_after_a_failure_more_running_or_more_than_a_day(string between)
    {
        var (fleet, plan) = await StartAsync();
        await fleet.Dispatch.ReportAsync(plan, 11, "a");
        Fact[] facts = between switch
        {
            "failure" => [Failure(12, "a"), Maintenance(13, "a", "repair")],
            "reading" => [Meter(12, 1), Maintenance(13, "a", "repair")],
            "mission" => [MissionEnds(12, "next"), Maintenance(13, "a", "repair")],
            _ => [Maintenance(36, "a", "repair")],
        };

        await fleet.SendAsync(facts);

        Assert.Equal(2, WorkOn(fleet).Count());
    }

    [Fact]
    public async Task Two_facts_sent_directly_are_two_pieces_of_work()
    {
        var (fleet, _) = await StartAsync();

        await fleet.SendAsync(Maintenance(11, "a", "service"), Maintenance(12, "a", "service"));

        Assert.Equal(2, WorkOn(fleet).Count());
    }

    [Fact]
    public async Task A_renewal_sent_as_a_fact_contradicts_as_planned_but_a_named_action_adds_to_it()
    {
        var (fleet, plan) = await StartAsync();
        await fleet.SendAsync(Maintenance(10, "a", "replace"));

        var asPlanned = await fleet.Dispatch.ReportAsync(plan, 11, "a");
        var named = await fleet.Dispatch.ReportAsync(plan, 12, "a", "service");
        await fleet.SettleAsync();

        Assert.Equal(("replace", "service"), (asPlanned.Action, named.Action));
        Assert.Equal([("replace", At(10)), ("service", At(12))], WorkOn(fleet));
    }

    [Fact]
    public async Task Lesser_work_sent_as_a_fact_leaves_the_planned_work_to_be_done()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Failure(2, "a"), MissionEnds(9));
        fleet.Planner.Replan(fleet.Planner.Current, pin: "overhaul a");

        await fleet.SendAsync(Maintenance(10, "a", "repair"));

        Assert.Equal(["overhaul a"], fleet.Dispatch.OpenWork);
        Assert.Empty(fleet.Dispatch.Records.Completions);
    }

    [Fact]
    public async Task Work_after_the_next_missions_end_belongs_to_that_break_until_that_end_is_retracted()
    {
        var (fleet, first) = await StartAsync();
        await fleet.SendAsync(Maintenance(31, "a", "repair"));

        await fleet.SendAsync(MissionEnds(30, "next"));
        Assert.Equal(fleet.Planner.Current.Id, Assert.Single(fleet.Dispatch.Records.Completions).Subject);

        await fleet.SendAsync(Retraction(MissionEnds(30, "next")));
        Assert.Equal(first.Id, Assert.Single(fleet.Dispatch.Records.Completions).Subject);
    }

    [Fact]
    public async Task Work_done_for_an_alert_is_not_counted_again_for_the_plan()
    {
        var fleet = await Fleet.StartAsync(PumpDesign("""{"requireApproval":true}"""));
        fleet.Dispatch.Policy = fleet.Dispatch.Policy with { OrdersAlerts = true };
        await fleet.SendAsync(Meter(1, 500), MissionEnds(9));
        await fleet.Dispatch.CloseTaskAsync(10, "a");

        await fleet.Dispatch.ReportAsync(fleet.Planner.Current, 12, "a", "service");
        await fleet.SettleAsync();

        Assert.Equal([("service", At(10))], WorkOn(fleet));
    }

    private static async Task<(Fleet Fleet, Plan Plan)> StartAsync()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync([.. BothFail(2, "a", "b"), MissionEnds(9)]);
        Assert.Equal(["repair a"], fleet.Dispatch.OpenWork);
        return (fleet, fleet.Planner.Current);
    }

    private static IEnumerable<(string Action, DateTimeOffset Time)> WorkOn(Fleet fleet) =>
        fleet.CyclesOf("a").Select(end => (end.Action, end.Time));
}
