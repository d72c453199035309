using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;

namespace SelMaint.Planning.Tests.Limits;

public class HardLimitEnumerationTests
{
    [Theory]
    [InlineData("minCost")]
    [InlineData("minTime")]
    [InlineData("maxReliability")]
    public void The_plan_is_the_best_of_those_that_keep_every_limit(string objective)
    {
        var results = new List<PlanResult>();
        Assert.All(EnumerationTests.SeedsOr([.. Enumerable.Range(0, 200)]), seed =>
        {
            var system = new LimitedSystem(seed);
            var problem = system.ProblemUnder(objective);
            var plans = system.Plans();
            var result = problem.Solve();
            results.Add(result);
            if (plans.Count == 0)
            {
                AssertDiagnosed(system, problem, result);
            }
            else
            {
                AssertBest(problem, plans, result);
                AssertExplained(system, problem, result);
            }
        });

        var required = results.SelectMany(result => result.Actions).Where(action => action.Limits is not null).ToList();
        Assert.InRange(required.Count, 50, int.MaxValue);
        Assert.Contains(required, action => action.Action == "inspect");
        Assert.Contains(results, result => result.Deferred is not null);
        Assert.Contains(results, result => result.Diagnosis?.MissionDays is not null);
    }

    private static void AssertBest(Problem problem, List<LimitedSystem.Outcome> plans, PlanResult result)
    {
        Assert.Equal(PlanStatus.Optimal, result.Status);
        var actions = problem.Components.Select(component => result.Choices().GetValueOrDefault(component.Id, "none"));
        var chosen = Assert.Single(plans, plan => plan.Actions.SequenceEqual(actions));
        Func<LimitedSystem.Outcome, double> value = problem.Objective switch
        {
            Objective.MinCost => plan => plan.Cost,
            Objective.MinTime => plan => plan.Time,
            _ => plan => -plan.Reliability,
        };

        Assert.Equal(plans.Min(plan => plan.Deferred), chosen.Deferred);
        Assert.Equal(plans.Where(plan => plan.Deferred == chosen.Deferred).Min(value), value(chosen), 1e-6);
        Assert.Equal(chosen.Reliability, result.Reliability!.Value, 1e-9);
        Assert.Equal(chosen.Deferred, result.Deferred?.Count ?? 0);
    }

    private static void AssertExplained(LimitedSystem system, Problem problem, PlanResult result)
    {
        foreach (var action in result.Actions)
        {
            var runs =
                action.Action != "inspect"
                || problem.Components.Single(each => each.Id == action.Component).State.Working;
            var due = runs ? system.DueOn(action.Component) : [];
            Assert.Equal(due, action.Limits ?? []);
            Assert.Equal(due.Length > 0, action.RequiredBy == Requirement.Limit);
            Assert.True(action.Action != "inspect" || action.RequiredBy is Requirement.Limit or Requirement.Allow);
        }
    }

    private static void AssertDiagnosed(LimitedSystem system, Problem problem, PlanResult result)
    {
        Assert.Equal(PlanStatus.Infeasible, result.Status);
        var diagnosis = result.Diagnosis!;
        Assert.All(diagnosis.Limits ?? [], due => Assert.Contains(due.Limit, system.DueOn(due.Component)));
        var free = problem.Types.ToDictionary(entry => entry.Key, entry => entry.Value with { Limits = [] });
        if ((problem with { Types = free }).Solve().Cost is not null)
        {
            Assert.Contains(Limit.HardLimit, diagnosis.Binding);
            Assert.NotEmpty(diagnosis.Limits!);
        }

        if (diagnosis.MissionDays is { } days)
        {
            Assert.NotNull((problem with { Mission = problem.Mission with { Days = days } }).Solve().Cost);
        }

        if (diagnosis.ExtraBudget is { } money)
        {
            Assert.NotNull((problem with { Budget = problem.Budget + money }).Solve().Cost);
        }
    }
}
