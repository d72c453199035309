namespace SelMaint.Domain.Tests.Plans;

public sealed class RevisionTests
{
    private const string ScaledService = """
        {"actions":[
          {"id":"replace","renews":true,"cost":400,"duration":4},
          {"id":"service","ageFactor":0.5,"scaleWithAge":true,"cost":90,"duration":1}]}
        """;

    [Fact]
    public async Task A_late_fact_that_changes_the_work_gives_the_next_revision()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 100), MissionEnds(5));

        await fleet.SendAsync(BothFail(2, "a", "b"));

        Assert.Equal(
            [(1, PlanStanding.Superseded, ""), (2, PlanStanding.Current, "repair a")],
            fleet.Planner.All.Select(plan => (plan.Revision, plan.Standing, WorkOf(plan)))
        );
        Assert.Equal(["repair a"], fleet.Dispatch.OpenWork);
    }

    [Fact]
    public async Task Facts_that_leave_the_work_as_it_is_give_no_revision_but_keep_the_figures_true()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 100), MissionEnds(5));
        var first = fleet.Planner.Current;

        await fleet.SendAsync(Meter(2, 110));

        var plan = Assert.Single(fleet.Planner.All);
        Assert.Equal((first.Id, first.IssuedAt), (plan.Id, plan.IssuedAt));
        Assert.True(plan.Reliability < first.Reliability && plan.RecomputedAt > plan.IssuedAt);
        Assert.Single(fleet.Published.OfType<PlanEvent>());
    }

    [Fact]
    public async Task The_next_mission_replaces_the_designs_defaults_and_an_infeasible_result_is_a_notice()
    {
        var fleet = await Fleet.StartAsync();
        var next = new NextMission { MinReliability = 0.99999 };

        await fleet.SendAsync(Meter(1, 100), MissionEnds(5) with { Next = next });

        Assert.Equal(PlanStatus.Infeasible, fleet.Planner.Current.Status);
        Assert.IsType<PlanNotice>(Assert.Single(fleet.Published.OfType<PlanEvent>()));
    }

    [Fact]
    public async Task Issued_plans_keep_their_design_version_and_later_ones_take_the_new()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 300), MissionEnds(2));

        await fleet.RedesignAsync(PumpDesign("""{"minReliability":0.995}"""));
        await fleet.SendAsync(MissionEnds(3, "next"));

        Assert.Equal(
            [("m", 1L, false), ("next", 2, true)],
            fleet.Planner.All.Select(plan => (plan.Mission, plan.DesignVersion, plan.Actions.Count > 0))
        );
    }

    [Fact]
    public async Task Retracting_a_missions_end_withdraws_its_plan_and_calls_off_its_work()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Failure(1, "a"), Failure(1, "b"), MissionEnds(2));
        Assert.NotEmpty(fleet.Dispatch.OpenWork);

        await fleet.SendAsync(Retraction(MissionEnds(2)));

        Assert.Equal(PlanStanding.Withdrawn, Assert.Single(fleet.Planner.All).Standing);
        Assert.Empty(fleet.Dispatch.OpenWork);
    }

    [Fact]
    public async Task An_enforced_policy_gives_an_alerted_component_its_action()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(pump: """{"policy":{"threshold":0.85,"enforce":true}}"""));

        await fleet.SendAsync(Meter(1, 200), Maintenance(1, "d", "replace"), Meter(2, 430), MissionEnds(3));

        Assert.Equal("service a, service b, service c", WorkOf(fleet.Planner.Current));
    }

    [Fact]
    public async Task A_replan_outlives_late_facts_until_it_is_undone()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 100), MissionEnds(5));
        fleet.Planner.Replan(fleet.Planner.Current, pin: "overhaul c", forbid: "repair a");

        await fleet.SendAsync(BothFail(2, "a", "b"));
        Assert.Equal("repair b, overhaul c", WorkOf(fleet.Planner.Current));

        Assert.Equal("repair a", WorkOf(fleet.Planner.Replan(fleet.Planner.Current)));
    }

    [Fact]
    public async Task A_pinned_repair_of_what_turns_out_to_work_is_unpinned()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Failure(1, "a"), MissionEnds(5));
        fleet.Planner.Replan(fleet.Planner.Current, pin: "repair a");

        await fleet.SendAsync(Retraction(Failure(1, "a")));

        Assert.Equal(PlanStatus.Optimal, fleet.Planner.Current.Status);
        Assert.Equal(["a"], fleet.Planner.Current.Replan!.Unpinned);
    }

    [Fact]
    public async Task A_pinned_action_that_scales_with_age_is_unpinned_by_a_late_replacement_and_can_come_back()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(pump: ScaledService));
        await fleet.SendAsync(Meter(1, 100), MissionEnds(5));
        fleet.Planner.Replan(fleet.Planner.Current, pin: "service a");

        await fleet.SendAsync(Maintenance(2, "a", "replace"));
        Assert.Equal((PlanStatus.Optimal, ""), (fleet.Planner.Current.Status, WorkOf(fleet.Planner.Current)));
        Assert.Equal(["a"], fleet.Planner.Current.Replan!.Unpinned);

        await fleet.SendAsync(Retraction(Maintenance(2, "a", "replace")));
        Assert.Equal("service a", WorkOf(fleet.Planner.Current));
        Assert.Null(fleet.Planner.Current.Replan!.Unpinned);
    }

    [Fact]
    public async Task Forbidding_the_only_allowed_action_that_is_possible_leaves_the_component_alone()
    {
        var registration = new Registration("pumps", 0, [new("a", Allow: ["service", "replace"])]);
        var fleet = await Fleet.StartAsync(PumpDesign(pump: ScaledService), registration);
        await fleet.SendAsync(MissionEnds(5));
        Assert.Equal("replace a", WorkOf(fleet.Planner.Current));

        var plan = fleet.Planner.Replan(fleet.Planner.Current, forbid: "replace a");

        Assert.Equal((PlanStatus.Optimal, ""), (plan.Status, WorkOf(plan)));
    }

    [Fact]
    public async Task A_replan_of_a_state_that_has_changed_since_it_was_read_is_refused()
    {
        var fleet = await Fleet.StartAsync();
        await fleet.SendAsync(Meter(1, 100), MissionEnds(5));
        var seen = fleet.Planner.Current;
        await fleet.SendAsync(Meter(2, 110));

        var refusal = Assert.Throws<ConflictException>(() => fleet.Planner.Replan(seen));

        Assert.StartsWith("Late facts changed", refusal.Message);
    }
}
