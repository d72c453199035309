using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Tests;

/// <summary>SELMAINT_SEEDS=first,count runs other seeds than the usual ones.</summary>
public class EnumerationTests
{
    private const int SeedWithAnAlmostFreeAction = 2155;

    [Fact]
    public void The_plan_is_the_best_that_enumeration_finds() =>
        Assert.All(SeedsOr([.. Enumerable.Range(0, 150), SeedWithAnAlmostFreeAction]), seed =>
        {
            var random = new RandomProblems(seed);
            SolveEveryObjective(random.Next(), random, seed);
        });

    [Fact]
    public void As_many_enforced_alerts_are_met_as_enumeration_can_meet()
    {
        var partlyMet = 0;
        Assert.All(SeedsOr([.. Enumerable.Range(1000, 60)]), seed =>
        {
            var random = new RandomProblems(seed);
            var results = SolveEveryObjective(random.NextWithManyAlerts(), random, seed);
            partlyMet += results.Count(result =>
                result.Deferred is not null && result.Actions.Any(action => action.RequiredBy == Requirement.Alert)
            );
        });
        Assert.True(partlyMet >= 30, $"Only {partlyMet} plans met some alerts and deferred others.");
    }

    internal static int[] SeedsOr(int[] usual) =>
        Environment.GetEnvironmentVariable("SELMAINT_SEEDS")?.Split(',').Select(int.Parse).ToArray()
            is [var first, var count]
            ? [.. Enumerable.Range(first, count)]
            : usual;

    private static List<PlanResult> SolveEveryObjective(Problem problem, RandomProblems random, int seed)
    {
        var plans = new Enumeration(problem).Plans;
        var results = new List<PlanResult>();
        for (var variant = 0; variant < 3; variant++)
        {
            var limited = Limited(problem with { Objective = (Objective)variant }, plans, random);
            try
            {
                results.Add(limited.Solve());
                AssertBest(limited, plans, results[^1]);
                if (variant == seed % 3)
                {
                    // This solve starts with lists so short that it must bound what it has left out.
                    var solver = new BreakSolver(limited, Cases.Patient.TimeLimit, new SolveEffort(default))
                    {
                        FirstChoiceLimit = 2,
                    };
                    AssertBest(limited, plans, solver.Solve(), ties: false);
                }
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"{failure.Message}\n{Cases.Json(limited)}", failure);
            }
        }

        return results;
    }

    // Most limits are those of some plan, so that they are met exactly.
    internal static Problem Limited(Problem problem, List<Enumeration.Plan> plans, RandomProblems random) =>
        plans.Count == 0
            ? problem
            : problem with
            {
                Budget = random.Chance(0.6) ? random.Pick(plans).Cost * random.Pick(1, 1, 0.9) : null,
                MinReliability =
                    random.Chance(0.7) && random.Pick(plans).Hazard is var hazard && hazard is 0 or (> 1e-9 and < 500)
                        ? Math.Exp(
                            -hazard
                                * (
                                    problem.Mission.Duration is FixedDuration
                                        ? random.Pick(1, 1, 0.9)
                                        : random.Pick(1 + 1e-6, 0.9)
                                )
                        )
                        : null,
            };

    private static void AssertBest(Problem problem, List<Enumeration.Plan> all, PlanResult result, bool ties = true)
    {
        var within = all.FindAll(plan => IsWithin(plan, 1e-9));
        var fewestDeferred = within.Where(plan => IsWithin(plan, 1e-13)).Min(plan => (int?)plan.Deferred);
        var plans = within.FindAll(plan => plan.Deferred <= (fewestDeferred ?? int.MaxValue));
        var surely = plans.FindAll(plan => IsWithin(plan, 1e-13));
        if (surely.Count == 0 && (plans.Count == 0 || result.Status == PlanStatus.Infeasible))
        {
            Assert.Equal(PlanStatus.Infeasible, result.Status);
            return;
        }

        Assert.Equal(PlanStatus.Optimal, result.Status);
        var actions = problem
            .Components.Select(component => result.Choices().GetValueOrDefault(component.Id, "none"))
            .ToArray();
        var chosen = Assert.Single(plans, plan => plan.Actions.SequenceEqual(actions));
        Assert.Equal(chosen.Cost, result.Cost!.Value, 1e-9 * (1 + chosen.Cost));
        Assert.Equal(chosen.Time, result.Time!.Value, 1e-9 * chosen.Time);
        Assert.Equal(chosen.Hazard, -result.LogReliability!.Value, (1e-7 * chosen.Hazard) + 1e-100);
        Assert.Equal(chosen.Deferred == 0 ? null : chosen.Deferred, result.Deferred?.Count);
        AssertRequirements(problem, result);

        // A plan that is within the limits only by rounding may defer fewer than any that surely is.
        plans = plans.FindAll(plan => plan.Deferred <= chosen.Deferred);
        surely = surely.FindAll(plan => plan.Deferred <= chosen.Deferred);

        var figures = Figures(problem.Objective);
        for (var rank = 0; rank < (ties ? figures.Length : 1); rank++)
        {
            var (value, tolerance) = figures[rank];
            Assert.DoesNotContain(surely, plan => value(plan) < value(chosen) - tolerance(chosen));
            surely = surely.FindAll(plan => value(plan) <= value(chosen) * (1 + 1e-13));
        }

        Assert.DoesNotContain(plans, plan =>
            IsWithin(plan, 0)
            && plan.Hazard <= chosen.Hazard
            && plan.Actions.Zip(actions).Where(pair => pair.First != pair.Second).ToList() is [("none", _)]
        );

        bool IsWithin(Enumeration.Plan plan, double slack) =>
            plan.Cost <= (problem.Budget ?? plan.Cost) * (1 + slack)
            && plan.Hazard
                <= -Math.Log(problem.MinReliability ?? 0)
                    + (slack * Math.Min(1, 100 * plan.Hazard))
                    + (slack > 0 ? 2e-16 : 0);
    }

    private static void AssertRequirements(Problem problem, PlanResult result) => Assert.All(result.Actions, action =>
        {
            var component = problem.Components.Single(each => each.Id == action.Component);
            var hasAlert = component.Alert is not null && problem.Types[component.Type].Policy is { Enforce: true };
            var isDeferred = result.Deferred?.Any(alert => alert.Component == component.Id) == true;
            Requirement? expected =
                component.Allow?.Contains("none") == false ? Requirement.Allow
                : hasAlert && !isDeferred ? Requirement.Alert
                : null;
            Assert.Equal(expected, action.RequiredBy);
        });

    private static (Func<Enumeration.Plan, double> Value, Func<Enumeration.Plan, double> Tolerance)[] Figures(
        Objective objective
    )
    {
        (Func<Enumeration.Plan, double>, Func<Enumeration.Plan, double>) cost =
                (plan => plan.Cost, plan => 1e-6 * plan.Cost),
            time = (plan => plan.Time, plan => 1e-6 * plan.Time),
            hazard =
                (
                    plan => Math.Min(plan.Hazard, 1e100),
                    plan => Math.Min(1e-6, 1e-4 * plan.Hazard) + (1e-11 * Math.Min(plan.Hazard, 1e100)) + 1e-100
                );
        return objective switch
        {
            Objective.MinCost => [cost, hazard],
            Objective.MinTime => [time, cost, hazard],
            _ => [hazard, cost],
        };
    }
}
