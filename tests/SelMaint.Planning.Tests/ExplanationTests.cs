using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

public class ExplanationTests
{
    // Over the mission the hazard is 0.01 + 0.002 · age: 0.11 for a, 0.21 for b, 0.31 for c.
    private static readonly Problem Three = Cases.Parse(
        """
        {"types": {"t": {"lifetime": {"distribution": "weibull", "shape": 2, "scale": 100},
          "policy": {"threshold": 0.9, "enforce": true},
          "actions": [{"id": "replace", "renews": true, "cost": 10, "duration": 2},
                      {"id": "service", "ageFactor": 0.9, "cost": 6, "duration": 2}]}},
         "components": [{"id": "a", "type": "t", "age": 50}, {"id": "b", "type": "t", "age": 100},
                        {"id": "c", "type": "t", "age": 150}],
         "structure": {"series": ["a", "b", "c"]}, "mission": {"duration": 10}, "break": {"duration": 6},
         "objective": "maxReliability", "budget": 20}
        """
    );

    [Fact]
    public void Each_action_says_what_would_be_lost_without_it()
    {
        var result = Three.Solve();
        Assert.Equal(["b", "c"], result.Actions.Select(action => action.Component));
        Assert.Equal(Math.Exp(-0.13) - Math.Exp(-0.33), result.Actions[0].ReliabilityLost!.Value, 1e-12);
        Assert.Equal(1 - Math.Exp(-0.3), result.Actions[1].ShareLost!.Value, 1e-12);
        Assert.Equal(Math.Exp(-0.63), result.ReliabilityBefore!.Value, 1e-12);
        Assert.Equal(["a"], result.WeakestStages![0].Components);
        Assert.Equal(new(20, 0, 0, 0, 0), result.CostBreakdown);
    }

    [Fact]
    public void Too_small_a_budget_is_named_with_every_remedy()
    {
        var diagnosis = (Three with { MinReliability = 0.95 }).Solve().Diagnosis!;
        Assert.Equal([Limit.MinReliability, Limit.Budget], diagnosis.Binding);
        Assert.Equal(Math.Exp(-0.13), diagnosis.BestPlan!.Reliability!.Value, 1e-12);
        Assert.Equal((10, null), (diagnosis.ExtraBudget, diagnosis.ExtraTime));

        // 0.03 f² + 0.1 f = −ln 0.95 at f = 0.4517.
        Assert.Equal(0.451, diagnosis.MissionFactor);
    }

    [Fact]
    public void Too_short_a_break_is_named_with_the_time_that_is_missing()
    {
        var diagnosis = (
            Three with
            {
                MinReliability = 0.95,
                Budget = null,
                Break = new() { Duration = new FixedDuration(4.75) },
            }
        ).Solve().Diagnosis!;
        Assert.Equal([Limit.MinReliability, Limit.Break], diagnosis.Binding);
        Assert.Equal(1.25, diagnosis.ExtraTime);
    }

    [Fact]
    public void A_system_that_cannot_work_has_no_plan()
    {
        var doomed = new Dictionary<string, ComponentType>
        {
            ["t"] = Three.Types["t"] with { Lifetime = new PerMissionLifetime(0) },
        };
        Assert.Equal(
            [Limit.Structure],
            (With(a => a with { Allow = ["none"] }) with { Types = doomed }).Solve().Diagnosis!.Binding
        );
        var hurried = With(a => a with { State = new() { Working = false } }) with
        {
            Budget = 1,
            Break = new() { Duration = new FixedDuration(1) },
        };
        Assert.Equal([Limit.Budget, Limit.Break], hurried.Solve().Diagnosis!.Binding);
        Assert.Equal(double.NegativeInfinity, MissionReliability.LogOf(hurried));
    }

    [Fact]
    public void A_pin_that_leaves_no_plan_names_what_it_runs_into()
    {
        var forbidden = With(a =>
            a with
            {
                State = new() { Working = false },
                Allow = ["none"],
            }
        );
        Assert.Equal([Limit.Allow], forbidden.Solve().Diagnosis!.Binding);
        var front = BreakPlanner.Front(forbidden, 20, Cases.Patient, TestContext.Current.CancellationToken);
        Assert.Equal([Limit.Allow], Assert.Single(front.Points).Diagnosis!.Binding);

        var pinned = With(a => a with { Allow = ["replace"] });
        var dear = (pinned with { Budget = 7 }).Solve().Diagnosis!;
        Assert.Equal((Limit.Budget, 3), (Assert.Single(dear.Binding), dear.ExtraBudget));
        var slow = (pinned with { Break = new() { Duration = new FixedDuration(1.5) } }).Solve().Diagnosis!;
        Assert.Equal((Limit.Break, 0.5), (Assert.Single(slow.Binding), slow.ExtraTime));
    }

    [Theory]
    [InlineData(Recommendation.Service, 16, "service")]
    [InlineData(Recommendation.Replace, 20, "replace")]
    public void An_enforced_alert_gets_at_least_what_it_recommends(Recommendation alert, double budget, string action)
    {
        var result = (With(a => a with { Alert = alert }) with { Budget = budget }).Solve();
        Assert.Equal(new() { ["a"] = action, ["c"] = "replace" }, result.Choices());
        Assert.Equal((Requirement.Alert, null), (result.Actions[0].RequiredBy, result.Deferred));
    }

    [Fact]
    public void An_alert_that_leaves_no_plan_is_deferred()
    {
        var result = (With(a => a with { Alert = Recommendation.Replace }) with { MinReliability = 0.87 }).Solve();
        Assert.Equal((PlanStatus.Optimal, 20), (result.Status, result.Cost));
        Assert.Equal([new DeferredAlert("a", Recommendation.Replace)], result.Deferred!);
    }

    [Theory]
    [InlineData(4, 3, 4)]
    [InlineData(3, 4, 3)]
    public void A_task_is_handed_over_only_where_it_must_be(double pause, int stints, double end)
    {
        var schedule = (
            Three with
            {
                Budget = null,
                Break = new() { Duration = new FixedDuration(pause), Crew = new FixedCrew(2) },
            }
        ).Solve().Schedule;
        Assert.Equal((stints, end), (schedule.Count, schedule.Max(stint => stint.End)));
    }

    [Fact]
    public void A_structure_that_cannot_be_computed_is_named_as_the_reason()
    {
        string[] triggers = [.. Enumerable.Range(0, 9).Select(number => $"trigger{number}")];
        var result = (
            Three with
            {
                Types = new Dictionary<string, ComponentType>
                {
                    ["t"] = Three.Types["t"] with { PropagatedLifetime = Three.Types["t"].Lifetime },
                },
                Components = [.. Three.Components, .. triggers.Select(id => new Component(id, "t"))],
                Structure = new PathsBlock([
                    ["a"],
                    ["b", "c"],
                ]),
                Isolation = [.. triggers.Select(id => new Isolation(id, ["a"]))],
            }
        ).Solve();
        Assert.Equal(
            (PlanStatus.Unknown, "more than 8 triggers act on the same part of the structure"),
            (result.Status, result.Reason)
        );
    }

    [Theory]
    [InlineData(21, 2, 2, 0.1, "the budget")]
    [InlineData(1, 7, 7, 0.1, "too late")]
    [InlineData(1, 2, 1.5, 0.1, "not finished")]
    [InlineData(1, 2, 2, 9, "not reliable enough")]
    public void The_checker_refuses_a_plan_that_breaks_a_rule(
        double cost,
        double duration,
        double end,
        double hazard,
        string fault
    )
    {
        var problem = Three with { MinReliability = 0.5 };
        var check = new Checking.PlanCheck(problem, new(problem), new(default));
        var refusal = Assert.Throws<InvalidOperationException>(() =>
            check.Check([new("a", "replace", cost, duration)], 1, [new("a", 1, 0, end)], hazard)
        );
        Assert.Contains(fault, refusal.Message, StringComparison.Ordinal);
    }

    private static Problem With(Func<Component, Component> change) =>
        Three with
        {
            Components = [change(Three.Components[0]), .. Three.Components.Skip(1)],
        };
}
