using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using static SelMaint.Planning.Tests.Limits.Hooks;

namespace SelMaint.Planning.Tests.Limits;

public class HardLimitDiagnosisTests
{
    private static readonly DueLimit Life = new("hook", "life", Used: 950, Allowed: 1000, Mission: 240) { Unit = "h" };

    [Fact]
    public void A_pin_does_not_waive_a_limit()
    {
        var diagnosis = DiagnosisOf(Of(Hook(life: 950) with { Allow = ["none", "overhaul"] }));

        Assert.Equal([Limit.Allow, Limit.HardLimit], diagnosis.Binding);
        Assert.Equal([Life], diagnosis.Limits!);
        Assert.Contains("hook has used 950 of the 1000 h that its limit \"life\" allows", diagnosis.Summary);
        Assert.Equal(0.208, diagnosis.MissionFactor);
    }

    [Fact]
    public void A_mission_longer_than_the_whole_limit_must_be_cut()
    {
        var diagnosis = DiagnosisOf(Design with { Mission = new(new FixedDuration(2000)) });

        Assert.Equal([Limit.HardLimit], diagnosis.Binding);
        Assert.Contains("longer than the whole limit", diagnosis.Summary);
        Assert.Equal(0.5, diagnosis.MissionFactor);
    }

    [Fact]
    public void A_budget_too_small_for_the_reset_is_named_with_the_limit()
    {
        var diagnosis = DiagnosisOf(Design with { Budget = 250 });

        Assert.Equal([Limit.Budget, Limit.HardLimit], diagnosis.Binding);
        Assert.Equal([Life], diagnosis.Limits!);
        Assert.Equal(150, diagnosis.ExtraBudget);
    }

    [Fact]
    public void A_break_too_short_for_an_inspection_needs_more_time_or_an_earlier_return()
    {
        var diagnosis = DiagnosisOf(Of(Hook(life: 0, check: 353)).WithBreak(0.25));

        Assert.Equal([Limit.Break, Limit.HardLimit], diagnosis.Binding);
        Assert.Equal([new DueLimit("hook", "check", 353, 365, 30) { Unit = "days" }], diagnosis.Limits!);
        Assert.Equal((0.75, 12, null), (diagnosis.ExtraTime, diagnosis.MissionDays, diagnosis.MissionFactor));
    }

    [Fact]
    public void A_failed_component_that_cannot_come_back_within_its_limit_is_named()
    {
        var problem = Of(Hook(life: 950, working: false));

        var diagnosis = DiagnosisOf(problem with { Mission = new(new FixedDuration(2000)), Budget = 1 });

        Assert.Equal([Limit.HardLimit], diagnosis.Binding);
        Assert.Equal([Life with { Mission = 2000 }], diagnosis.Limits!);
    }

    [Fact]
    public void A_limit_that_has_no_part_in_it_is_not_named()
    {
        var diagnosis = DiagnosisOf(Design with { MinReliability = 1 });

        Assert.Equal([Limit.MinReliability], diagnosis.Binding);
        Assert.Null(diagnosis.Limits);
        Assert.Equal(Requirement.Limit, Assert.Single(diagnosis.BestPlan!.Actions).RequiredBy);
    }

    private static Diagnosis DiagnosisOf(Problem problem)
    {
        var result = problem.Solve();
        Assert.Equal(PlanStatus.Infeasible, result.Status);
        return result.Diagnosis!;
    }
}
