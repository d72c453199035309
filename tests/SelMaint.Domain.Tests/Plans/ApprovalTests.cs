using SelMaint.Domain.Plans;

namespace SelMaint.Domain.Tests.Plans;

/// <summary>With both pumps of a pair failed, the plan is to repair one.</summary>
public sealed class ApprovalTests
{
    private const string NeedsApproval = """{"requireApproval":true}""";

    private static readonly Fact[] PairFails = [Meter(1, 100), .. BothFail(2, "a", "b"), MissionEnds(9)];
    private static readonly Fact[] OtherPairFails = BothFail(3, "c", "d");

    [Fact]
    public async Task A_plan_that_needs_approval_goes_out_only_once_it_has_it_and_a_revision_needs_its_own()
    {
        var fleet = await StartAsync(NeedsApproval);
        Assert.Empty(fleet.Dispatch.OpenWork);

        await DecideAsync(fleet, ApprovalStatus.Approved);
        await fleet.SendAsync(OtherPairFails);
        Assert.Equal(ApprovalStatus.Pending, fleet.Planner.Current.Approval?.Status);
        Assert.Equal(["repair a"], fleet.Dispatch.OpenWork);

        await DecideAsync(fleet, ApprovalStatus.Approved);
        Assert.Equal(["repair a", "repair c"], fleet.Dispatch.OpenWork);
    }

    [Fact]
    public async Task A_first_plan_with_no_work_needs_no_approval()
    {
        var fleet = await Fleet.StartAsync(PumpDesign(NeedsApproval));

        await fleet.SendAsync(MissionEnds(1));

        Assert.Null(fleet.Planner.Current.Approval);
    }

    [Fact]
    public async Task After_a_rejection_late_facts_send_nothing_out_by_themselves()
    {
        var fleet = await StartAsync();
        await DecideAsync(fleet, ApprovalStatus.Rejected);

        await fleet.SendAsync(OtherPairFails);

        AssertWaits(fleet, revision: 2);
    }

    [Fact]
    public async Task A_rejection_outlasts_a_result_that_holds_no_plan()
    {
        var fleet = await StartAsync("""{"budget":50}""");
        await DecideAsync(fleet, ApprovalStatus.Rejected);

        await fleet.SendAsync(OtherPairFails);
        Assert.Equal(PlanStatus.Infeasible, fleet.Planner.Current.Status);
        await fleet.SendAsync(OtherPairFails.Select(Retraction));

        AssertWaits(fleet, revision: 3);
    }

    [Fact]
    public async Task Rejected_work_does_not_come_back_behind_the_approval_of_other_work()
    {
        var fleet = await StartAsync();
        await DecideAsync(fleet, ApprovalStatus.Rejected);
        await fleet.SendAsync(Maintenance(4, "b", "repair"));
        await DecideAsync(fleet, ApprovalStatus.Approved);

        await fleet.SendAsync(Retraction(Maintenance(4, "b", "repair")));

        AssertWaits(fleet, revision: 3);
    }

    [Fact]
    public async Task Once_rejected_work_is_approved_after_all_revisions_go_out_as_the_design_says()
    {
        var fleet = await StartAsync();
        await DecideAsync(fleet, ApprovalStatus.Rejected);
        await DecideAsync(fleet, ApprovalStatus.Approved);

        await fleet.SendAsync(OtherPairFails);

        Assert.Equal(["repair a", "repair c"], fleet.Dispatch.OpenWork);
    }

    [Theory]
    [InlineData(8, true)]
    [InlineData(10, true)]
    [InlineData(10, false)]
    public async Task A_rejection_outlasts_a_correction_of_the_time_at_which_the_mission_ended(int hour, bool together)
    {
        var fleet = await StartAsync();
        await DecideAsync(fleet, ApprovalStatus.Rejected);

        Fact[] correction = [Retraction(MissionEnds(9)), MissionEnds(hour)];
        foreach (var batch in correction.Chunk(together ? 2 : 1))
        {
            await fleet.SendAsync(batch);
        }

        AssertWaits(fleet, revision: 1);
    }

    [Fact]
    public async Task A_rejection_does_not_hold_the_next_break_even_if_its_mission_has_the_same_id()
    {
        var fleet = await StartAsync();
        await DecideAsync(fleet, ApprovalStatus.Rejected);

        await fleet.SendAsync(MissionEnds(30));

        Assert.Equal(["repair a"], fleet.Dispatch.OpenWork);
    }

    [Fact]
    public async Task After_a_design_edit_the_same_work_keeps_its_revision_and_its_approval()
    {
        var fleet = await StartAsync(NeedsApproval);
        var approved = await DecideAsync(fleet, ApprovalStatus.Approved);
        await fleet.RedesignAsync(PumpDesign("""{"requireApproval":true,"minReliability":0.91}"""));

        await fleet.SendAsync(Meter(1.5, 101));

        var plan = Assert.Single(fleet.Planner.All);
        Assert.Equal((approved.Id, approved.Approval, 2), (plan.Id, plan.Approval, plan.DesignVersion));
        Assert.True(plan.Reliability < approved.Reliability);
        Assert.Single(fleet.Dispatch.Tasks);
    }

    [Fact]
    public async Task The_same_work_under_a_corrected_mission_id_keeps_its_approval()
    {
        var fleet = await StartAsync(NeedsApproval);
        var approved = await DecideAsync(fleet, ApprovalStatus.Approved);

        await fleet.SendAsync(Retraction(MissionEnds(9)), MissionEnds(9, "renamed"));

        Assert.Equal(("renamed", approved.Approval), (fleet.Planner.Current.Mission, fleet.Planner.Current.Approval));
        Assert.Single(fleet.Dispatch.Tasks);
    }

    [Fact]
    public async Task The_same_work_is_the_same_whether_or_not_it_is_proved_best_and_in_any_order()
    {
        var fleet = await StartAsync();
        await fleet.SendAsync(OtherPairFails);
        var plan = fleet.Planner.Current;

        Assert.True(
            plan.HasSameWorkAs(plan with { Status = PlanStatus.Feasible, Actions = [.. plan.Actions.Reverse()] })
        );
        Assert.False(plan.HasSameWorkAs(plan with { Cost = plan.Cost + 0.01 }));
        Assert.False(plan.HasSameWorkAs(plan with { Actions = [plan.Actions[0]] }));
    }

    [Fact]
    public async Task Only_the_current_revision_can_be_decided_on_and_only_if_it_holds_a_plan()
    {
        var fleet = await StartAsync("""{"budget":50}""");
        var first = fleet.Planner.Current;
        await fleet.SendAsync(OtherPairFails);
        var second = fleet.Planner.Current;

        Assert.Contains($"revision 2, which is {second.Id}", Refusal(first));
        Assert.Contains("holds no plan", Refusal(second));
        await fleet.SendAsync(Retraction(MissionEnds(9)));
        Assert.Contains("withdrawn", Refusal(second));

        string Refusal(Plan plan) =>
            Assert.Throws<ConflictException>(() => fleet.Planner.Decide(plan, ApprovalStatus.Approved)).Message;
    }

    private static async Task<Fleet> StartAsync(string changes = "{}")
    {
        var fleet = await Fleet.StartAsync(PumpDesign(changes));
        await fleet.SendAsync(PairFails);
        return fleet;
    }

    private static async Task<Plan> DecideAsync(Fleet fleet, ApprovalStatus status)
    {
        var plan = fleet.Planner.Decide(fleet.Planner.Current, status);
        await fleet.SettleAsync();
        return plan;
    }

    private static void AssertWaits(Fleet fleet, int revision)
    {
        var plan = fleet.Planner.Current;
        Assert.Equal((revision, ApprovalStatus.Pending), (plan.Revision, plan.Approval?.Status));
        Assert.Contains("repair a", WorkOf(plan));
        Assert.Empty(fleet.Dispatch.OpenWork);
    }
}
