using SelMaint.Contracts.Problems;
using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Lifetimes;
using static SelMaint.Planning.Tests.Limits.Hooks;

namespace SelMaint.Planning.Tests.Limits;

public class HardLimitSimulationTests
{
    private const int Runs = 2;
    private const int Missions = 13;

    // Four missions fit into its life, so it is replaced before the first, fifth, ninth and thirteenth.
    [Fact]
    public void Every_strategy_replaces_the_hook_in_time() => Assert.All(Simulate(Design), strategy =>
        {
            Assert.Equal(4 * 400.0 / Missions, strategy.CostPerMission.Value, 1e-9);
            Assert.Equal((1, null), (strategy.MissionsCompleted.Value, strategy.MissionsHeldBack));
        });

    // Three missions fit between inspections, so they come before the fourth, seventh, tenth and thirteenth.
    [Fact]
    public void Every_strategy_inspects_by_the_calendar()
    {
        var problem = Design.WithLimits(new HardLimit("check") { Days = 90, ResetBy = ["inspect"] });

        Assert.All(Simulate(problem), strategy =>
            Assert.Equal(4 * 20.0 / Missions, strategy.CostPerMission.Value, 1e-9)
        );
    }

    [Fact]
    public void A_system_whose_limit_cannot_be_reset_stays_in() =>
        Assert.All(Simulate(Of(Hook(life: 0)).WithBreak(3)), strategy =>
        {
            Assert.Equal(4.0 / Missions, strategy.MissionsCompleted.Value, 1e-9);
            Assert.Equal(Runs * (Missions - 4), strategy.MissionsHeldBack);
        });

    [Fact]
    public void An_inspection_resets_its_limit_and_nothing_else()
    {
        var before = new SimulatedSystem(Of(Hook(life: 70, check: 80))).Start()[0] with { CycleHazard = 0.3 };

        var after = before.After(Design.Types["hook"].Actions.Single(action => action.Inspection));

        Assert.Equal([70, 0], after.Used.Select(used => used.Amount));
        Assert.Equal(before, after with { Used = before.Used });
    }

    [Fact]
    public void A_failed_component_gathers_days_but_no_usage_and_is_not_inspected()
    {
        var system = new SimulatedSystem(WithSpare(Hook(life: 70, check: 360, working: false)));
        var components = system.Start();

        system.RunMission(components, new RandomDraws(1, 0, 0));

        Assert.Equal([70, 390], components[1].Used.Select(used => used.Amount));
        Assert.Equal(["overhaul", "replace"], system.JobsFor(components, 1).Select(job => job.Action.Id));
    }

    private static IReadOnlyList<StrategyResult> Simulate(Problem problem)
    {
        var neverFails = problem.Types["hook"] with { Lifetime = new PerMissionLifetime(1) };
        return MissionSimulator
            .Run(
                problem with
                {
                    Types = new Dictionary<string, ComponentType> { ["hook"] = neverFails },
                },
                new()
                {
                    Runs = Runs,
                    Missions = Missions,
                    Solve = Cases.Patient,
                },
                cancellation: TestContext.Current.CancellationToken
            )
            .Strategies;
    }
}
