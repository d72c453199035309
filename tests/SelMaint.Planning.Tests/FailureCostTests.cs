using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Tests;

public class FailureCostTests
{
    [Fact]
    public void The_plan_has_the_least_cost_with_failures_that_enumeration_finds()
    {
        var dearerThanCheapest = 0;
        Assert.All(EnumerationTests.SeedsOr([.. Enumerable.Range(5000, 100)]), seed =>
        {
            var random = new RandomProblems(seed);
            var problem = seed % 5 == 0 ? random.NextWithManyAlerts() : random.Next();
            var all = new Enumeration(problem).Plans;
            var failure = random.Pick(3, 20, 1000, 1e5) * (1 + all.Select(plan => plan.Cost).DefaultIfEmpty().Max());
            problem = Priced(EnumerationTests.Limited(problem, all, random), failure);
            var within = all.FindAll(plan =>
                plan.Cost <= (problem.Budget ?? plan.Cost)
                && plan.Hazard <= -Math.Log(problem.MinReliability ?? 0) * (1 - 1e-9)
            );
            var result = problem.Solve();
            if (within.Count == 0)
            {
                return;
            }

            Assert.True(result.Status == PlanStatus.Optimal, $"{result.Status}\n{Cases.Json(problem)}");
            var actions = problem.Components.Select(each => result.Choices().GetValueOrDefault(each.Id, "none"));
            var chosen = Assert.Single(all, plan => plan.Actions.SequenceEqual(actions));
            var rivals = within.FindAll(plan => plan.Deferred <= chosen.Deferred);
            Assert.Equal(Total(chosen), TotalOf(result), 1e-7 * (1 + Total(chosen)));
            Assert.Equal(chosen.Cost, result.Cost!.Value, 1e-9 * (1 + chosen.Cost));
            Assert.DoesNotContain(rivals, plan => plan.Deferred < chosen.Deferred);
            Assert.DoesNotContain(rivals, plan => Total(plan) < (Total(chosen) * (1 - 1e-6)) - (1e-15 * failure));
            dearerThanCheapest += rivals.Exists(plan => plan.Cost < chosen.Cost) ? 1 : 0;

            double Total(Enumeration.Plan plan) => plan.Cost + (failure * (1 - Math.Exp(-plan.Hazard)));
        });
        Assert.True(dearerThanCheapest >= 10, $"The cost of failure changed only {dearerThanCheapest} plans.");
    }

    [Fact]
    public void Stages_that_are_not_listed_whole_get_the_plan_that_listing_proves() =>
        Assert.All(EnumerationTests.SeedsOr([0, 1]), seed =>
        {
            var shapes = new SharedSupports(seed);
            var problem = Priced(seed % 2 == 0 ? shapes.Trains(2, 4) : shapes.Set(2, 3, 6), 400_000);
            var listed = new BreakSolver(problem, Cases.Patient.TimeLimit, new SolveEffort(default))
            {
                FirstChoiceLimit = ChoiceLimit.Finest,
            }.Solve();
            var result = problem.Solve();
            Assert.Equal((PlanStatus.Optimal, PlanStatus.Optimal), (listed.Status, result.Status));
            Assert.Equal(TotalOf(listed), TotalOf(result), 2e-6 * TotalOf(listed));
        });

    [Fact]
    public void A_large_system_is_proved_and_no_budget_buys_a_better_plan()
    {
        var problem = Priced(Families.Imperfect(200, 1, 0) with { Budget = null }, 20_000);
        var result = problem.Solve();
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.All([0.9, 0.99, 1.01, 1.1], share =>
        {
            var rival = (problem with { Objective = Objective.MaxReliability, Budget = share * result.Cost }).Solve();
            Assert.Null(rival.ExpectedFailureCost);
            Assert.True(rival.Cost + (20_000 * (1 - rival.Reliability)) >= TotalOf(result) * (1 - 1e-6));
        });
    }

    [Fact]
    public void What_a_failure_costs_is_no_part_of_the_budget_that_is_missing()
    {
        var problem = Families.Imperfect(10, 1, 0) with { Objective = Objective.MinCost, MinReliability = 0.9 };
        var missing = problem.Solve().Diagnosis!.ExtraBudget;
        Assert.NotNull(missing);
        Assert.Equal(missing, Priced(problem, 1e6).Solve().Diagnosis!.ExtraBudget);
    }

    private static Problem Priced(Problem problem, double failure) =>
        problem with
        {
            Objective = Objective.MinCost,
            Costs = problem.Costs with { Failure = failure },
        };

    private static double TotalOf(PlanResult result) => result.Cost!.Value + result.ExpectedFailureCost!.Value;
}
