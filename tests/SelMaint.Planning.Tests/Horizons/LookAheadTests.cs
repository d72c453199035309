using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Horizons;
using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.Horizons;

public class LookAheadTests
{
    // Two pumps in series and a dear visit. Each lasts about four missions within the limit.
    private static readonly Problem Pumps = Cases.Parse(
        """
        {"types": {"pump": {"lifetime": {"distribution": "weibull", "shape": 4, "scale": 800},
                            "actions": [{"id": "replace", "renews": true, "cost": 500, "duration": 2}]}},
         "components": [{"id": "a", "type": "pump"}, {"id": "b", "type": "pump"}], "structure": {"series": ["a", "b"]},
         "mission": {"duration": 100}, "costs": {"setup": 3000}, "objective": "minCost", "minReliability": 0.85,
         "horizon": "longRun"}
        """
    );

    [Fact]
    public void An_action_for_later_says_what_it_saves_and_when()
    {
        var problem = Aged(Pumps, 600, 300);
        var result = problem.Solve();
        Assert.Equal(["a"], (problem with { Horizon = default }).Solve().Choices().Keys);
        Assert.Equal(["a", "b"], result.Choices().Keys);
        Assert.Equal(4000, result.Cost);
        Assert.All(result.Actions, action => Assert.Null(action.RequiredBy));
        Assert.Null(result.Actions[0].ForLater);

        // Left alone, b is 500 old after two missions, when its reliability of 84.9 % calls a visit.
        var benefit = result.Actions[1].ForLater!;
        Assert.Equal((null, 2), (benefit.InsteadOf, benefit.DueInMissions));
        Assert.InRange(benefit.Saving, 500, 3000);
    }

    [Fact]
    public void A_pin_binds_this_break_and_needs_no_new_learning()
    {
        LookAhead.Learn(Pumps, TestContext.Current.CancellationToken);
        var problem = Aged(Pumps, 600, 300);
        problem = problem with
        {
            Components = [problem.Components[0], problem.Components[1] with { Allow = ["none"] }],
        };
        Assert.True(LookAhead.IsLearned(problem));
        Assert.False(LookAhead.IsLearned(problem with { MinReliability = 0.851 }));
        Assert.Equal(["a"], problem.Solve().Choices().Keys);
    }

    [Fact]
    public void A_sensors_reading_brings_work_forward_that_this_mission_does_not_need()
    {
        var sound = Aged(Pumps, 600, 0);
        var ailing = sound with
        {
            Components = [sound.Components[0], sound.Components[1] with { State = new() { ConditionFactor = 30 } }],
        };
        Assert.Equal(["a"], sound.Solve().Choices().Keys);
        Assert.NotNull(Assert.Single(ailing.Solve().Actions, action => action.Component == "b").ForLater);
    }

    [Fact]
    public void A_break_without_a_plan_is_diagnosed_as_ever()
    {
        var problem = Aged(Pumps, 600, 0);
        problem = problem with
        {
            Components = [problem.Components[0] with { Allow = ["none"] }, problem.Components[1]],
        };
        Assert.Equal(PlanStatus.Infeasible, problem.Solve().Status);
        Assert.True(Cases.AreSame((problem with { Horizon = default }).Solve(), problem.Solve()));
    }

    [Fact]
    public void The_life_that_an_action_gives_is_worth_more_the_older_the_component()
    {
        var values = LookAhead.ValuesOfActions(Aged(Pumps, 400, 0), TestContext.Current.CancellationToken);
        Assert.Equal([("a", "replace"), ("b", "replace")], values.Select(each => (each.Component, each.Action)));
        Assert.InRange(values[0].Value, 250, 5000);
        Assert.Equal(0, values[1].Value);
    }

    [Fact]
    public void The_simulation_shows_it_cheaper_than_one_break_at_a_time_and_than_tuned_intervals()
    {
        var options = new SimulationOptions { Runs = 12, Missions = 40 };
        var result = MissionSimulator.Run(Aged(Pumps, 0, 200), options, null, TestContext.Current.CancellationToken);
        var byName = result.Strategies.ToDictionary(each => each.Strategy);
        Assert.True(byName[Strategy.Optimal].CostOverLookAhead!.Lower > 0);
        Assert.True(byName[Strategy.TunedIntervals].CostOverLookAhead!.Lower > 0);
        Assert.Equal(
            -byName[Strategy.Optimal].CostOverLookAhead!.Value,
            byName[Strategy.LookAhead].CostOverOptimal!.Value,
            1e-6
        );
    }

    [Fact]
    public void An_asset_is_simulated_under_the_plans_that_it_would_get()
    {
        var problem = Aged(Pumps, 600, 300);
        var asset = new AssetSimulator(Pumps, null, TestContext.Current.CancellationToken).Start(
            problem.Components,
            1,
            0
        );
        var work = asset.Maintain();
        Assert.Equal(problem.Solve().Cost, work.Cost);
        Assert.Equal([0, 1], work.Actions.Select(action => action.Position));
        Assert.Equal(25, asset.Run(new MissionPart(25, Days: 0, Share: 0.25)).Usage);
    }

    [Fact]
    public void An_inspection_is_brought_forward_to_a_visit_that_is_made_anyway()
    {
        var hook = new ComponentType(new PerMissionLifetime(1), [new("inspect", 20, 1) { Inspection = true }])
        {
            Limits = [new("check") { Usage = 600, ResetBy = ["inspect"] }],
        };
        var problem = Pumps with
        {
            Types = new Dictionary<string, ComponentType> { ["pump"] = Pumps.Types["pump"], ["hook"] = hook },
            Components =
            [
                new("a", "pump") { State = new() { Age = 600 } },
                new("b", "hook") { Used = new Dictionary<string, double> { ["check"] = 400 } },
            ],
        };
        var inspection = Assert.Single(new QuickPlanner(0.05).Solve(problem).Actions, action =>
            action.Component == "b"
        );
        Assert.Equal(
            ("inspect", null, 2),
            (inspection.Action, inspection.RequiredBy, inspection.ForLater?.DueInMissions)
        );
    }

    [Fact]
    public void Every_limit_holds_and_as_many_alerts_are_met_as_enumeration_can_meet()
    {
        var planned = 0;
        Assert.All(EnumerationTests.SeedsOr([.. Enumerable.Range(7000, 10)]), seed =>
        {
            var random = new RandomProblems(seed);
            var problem = seed % 3 == 0 ? random.NextWithManyAlerts() : random.Next();
            var all = new Enumeration(problem).Plans;
            problem = EnumerationTests.Limited(problem, all, random) with
            {
                Objective = Objective.MinCost,
                Costs = problem.Costs with { Failure = random.Pick(0, 30) },
                Horizon = random.Pick(Horizon.Of(2), Horizon.Of(5), Horizon.Of(300), Horizon.LongRun),
            };
            var alone = (problem with { Horizon = default }).Solve();
            var result = new QuickPlanner(effort: 0.001).Solve(problem);
            Assert.Equal(alone.Cost is null ? PlanStatus.Infeasible : PlanStatus.Feasible, result.Status);
            if (result.Cost is not { } cost)
            {
                return;
            }

            // Enumeration has only plans that fit the break and can work.
            var actions = problem.Components.Select(each => result.Choices().GetValueOrDefault(each.Id, "none"));
            var chosen = Assert.Single(all, plan => plan.Actions.SequenceEqual(actions));
            Assert.Equal(chosen.Cost, cost, 1e-9 * (1 + cost));
            Assert.True(cost <= (problem.Budget ?? cost) * (1 + 1e-9));
            Assert.True(Math.Exp(-chosen.Hazard) >= (problem.MinReliability ?? 0) * (1 - 1e-7));
            Assert.Equal(alone.Deferred?.Count ?? 0, chosen.Deferred);
            Assert.True(double.IsFinite(result.Outlook!.Saving.Upper!.Value), Cases.Json(problem));
            planned++;
        });
        Assert.True(planned >= 5, $"Only {planned} problems had a plan.");
    }

    [Fact]
    public async Task A_larger_system_gains_and_is_learned_alike_beside_other_work()
    {
        var problem = Families.Imperfect(12, 1, 0) with
        {
            Objective = Objective.MinCost,
            Budget = null,
            Break = null,
            MinReliability = 0.97,
            Costs = new(Setup: 100),
            Horizon = Horizon.LongRun,
        };
        var results = await Task.WhenAll(Task.Run(Plan), Task.Run(Plan));
        Assert.True(Cases.AreSame(results[0], results[1]));
        Assert.True(results[0].Outlook!.Saving.Lower > 0.1 * results[0].Outlook!.OneBreakAtATime.Value);

        PlanResult Plan() => new QuickPlanner(effort: 0.03).Solve(problem);
    }

    [Fact]
    public void The_quick_form_of_an_action_leaves_the_state_that_the_action_does() =>
        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var problem = new RandomProblems(seed).Next();
            var room = new BreakRoom(problem with { Break = null }, new(default));
            foreach (var component in problem.Components)
            {
                var type = problem.Types[component.Type];
                foreach (var action in type.Actions)
                {
                    var part = Part.Of(component, type);
                    new ActionModel(action, type, 0, room).ApplyTo(ref part);
                    Assert.Equal(action.Apply(component.State), part.State);
                }
            }
        });

    private static Problem Aged(Problem problem, params double[] ages) =>
        problem with
        {
            Components = [.. problem.Components.Zip(ages, (each, age) => each with { State = new() { Age = age } })],
        };
}
