using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Checking;
using static SelMaint.Planning.Tests.Limits.Hooks;

namespace SelMaint.Planning.Tests.Limits;

public class HardLimitTests
{
    [Theory]
    [InlineData(950, Objective.MinCost)]
    [InlineData(1300, Objective.MinTime)]
    [InlineData(1600, Objective.MaxReliability)]
    public void A_hook_too_near_its_life_is_replaced_under_every_objective(double age, Objective objective)
    {
        var hook = new Component("hook", "hook") { State = new() { Age = age } };

        var result = (Of(hook) with { Objective = objective }).Solve();

        var action = Assert.Single(result.Actions);
        Assert.Equal(
            (PlanStatus.Optimal, "replace", Requirement.Limit),
            (result.Status, action.Action, action.RequiredBy)
        );
        Assert.Equal(["life"], action.Limits!);
    }

    [Theory]
    [InlineData(760, 335, null, null)]
    [InlineData(760.001, 335, "replace", "life")]
    [InlineData(760, 335.001, "inspect", "check")]
    [InlineData(1e308, 1e308, "replace", "life check")]
    public void The_cheapest_action_that_resets_all_that_is_due_is_given(
        double life,
        double check,
        string? action,
        string? limits
    )
    {
        var result = Of(Hook(life, check)).Solve();

        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.Equal(action, result.Actions.SingleOrDefault()?.Action);
        Assert.Equal(limits?.Split(' '), result.Actions.SingleOrDefault()?.Limits);
    }

    [Theory]
    [InlineData(0.1, 0.2, 0.3, 0)]
    [InlineData(1e308, 1e18, double.MaxValue, 0)]
    [InlineData(double.MaxValue, 1, 1e308, 1)]
    [InlineData(1e308, 0, double.Epsilon, 1)]
    public void Neither_rounding_nor_overflow_decides(double used, double days, double allowed, int actions)
    {
        var problem = Of(Hook(life: 0, used)).WithLimits(new HardLimit("check") { Days = allowed });

        var result = (problem with { Mission = problem.Mission with { Days = days } }).Solve();

        Assert.Equal((PlanStatus.Optimal, actions), (result.Status, result.Actions.Count));
    }

    [Fact]
    public void The_longest_mission_counts_however_unlikely_it_is()
    {
        var mission = new Mission(new TruncatedNormalDuration(Mean: 100, Sd: 1e-15, Min: 50, Max: 301));

        Assert.Equal("replace", (Of(Hook(life: 700)) with { Mission = mission }).Solve().Choices()["hook"]);
    }

    [Fact]
    public void An_inspection_changes_no_reliability()
    {
        var worn = Hook(life: 0, check: 360) with
        {
            State = new() { Age = 500, ConditionFactor = 30 },
        };

        var result = Of(worn).Solve();

        Assert.Equal("inspect", result.Choices()["hook"]);
        Assert.Equal(result.ReliabilityBefore, result.Reliability);
    }

    [Fact]
    public void A_component_left_failed_is_free_of_its_limits() =>
        Assert.Equal(0, WithSpare(Hook(life: 5000, check: 5000, working: false)).Solve().Cost);

    [Theory]
    [InlineData(0, 0, "repair")]
    [InlineData(0, 360, "overhaul")]
    [InlineData(900, 0, "replace")]
    public void A_failed_component_comes_back_only_within_its_limits(double life, double check, string action) =>
        Assert.Equal(action, Of(Hook(life, check, working: false)).Solve().Choices()["hook"]);

    [Fact]
    public void An_alert_is_deferred_where_its_action_would_leave_a_limit_due()
    {
        var problem = Of(Hook(life: 0, check: 360) with { Alert = Recommendation.Service })
            .WithLimits(new HardLimit("check") { Days = 365, ResetBy = ["inspect"] })
            .WithBreak(3);
        var enforcing = problem.Types["hook"] with { Policy = new(0.9, Enforce: true) };

        var result = (problem with { Types = new Dictionary<string, ComponentType> { ["hook"] = enforcing } }).Solve();

        Assert.Equal("inspect", result.Choices()["hook"]);
        Assert.Equal([new DeferredAlert("hook", Recommendation.Service)], result.Deferred!);
    }

    [Fact]
    public void Every_point_of_a_front_keeps_the_limits()
    {
        var problem = WithSpare(Hook(life: 900));

        var front = BreakPlanner.Front(problem, 5, Cases.Patient, TestContext.Current.CancellationToken);

        Assert.Equal((400, 800), (front.Points[0].Cost, front.Points[^1].Cost));
        Assert.All(front.Points, point => Assert.Equal("replace", point.Choices()["spare"]));
    }

    [Theory]
    [InlineData(760, true, null, true)]
    [InlineData(761, true, null, false)]
    [InlineData(761, true, "overhaul", false)]
    [InlineData(761, true, "replace", true)]
    [InlineData(761, false, null, true)]
    [InlineData(761, false, "inspect", true)]
    [InlineData(761, false, "repair", false)]
    public void The_check_holds_the_limits_by_itself(double life, bool working, string? action, bool holds)
    {
        PlannedAction[] plan = action is null ? [] : [new("hook", action, 0, 0)];

        Assert.Equal(holds, HardLimitCheck.Holds(Of(Hook(life, working: working)), plan, slack: 1e-9));
    }
}
