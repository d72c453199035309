using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Tests;

/// <summary>SELMAINT_SEEDS=first,count runs other seeds than the usual ones.</summary>
public class EnumerationTests
{
    private const int SeedWithAnAlmostFreeAction = 2155;

    private static IEnumerable<int> Seeds =>
        Environment.GetEnvironmentVariable("SELMAINT_SEEDS")?.Split(',').Select(int.Parse).ToArray()
            is [var first, var count]
            ? Enumerable.Range(first, count)
            : Enumerable.Range(0, 150).Append(SeedWithAnAlmostFreeAction);

    [Fact]
    public void The_plan_is_the_best_that_enumeration_finds() => Assert.All(Seeds, seed =>
        {
            var random = new RandomProblems(seed);
            var problem = random.Next();
            var plans = new Enumeration(problem).Plans;
            for (var variant = 0; variant < 3; variant++)
            {
                var limited = Limited(problem with { Objective = (Objective)variant }, plans, random);
                try
                {
                    // The second solve starts with lists so short that it must bound what it has left out.
                    AssertBest(limited, plans, limited.Solve());
                    if (variant == seed % 3)
                    {
                        AssertBest(
                            limited,
                            plans,
                            new BreakSolver(limited, Cases.Patient.TimeLimit, new WorkMeter(default))
                            {
                                FirstDetail = 2,
                            }.Solve(),
                            ties: false
                        );
                    }
                }
                catch (Exception failure)
                {
                    throw new InvalidOperationException($"{failure.Message}\n{Cases.Json(limited)}", failure);
                }
            }
        });

    // Most limits are those of some plan, so that they are met exactly.
    private static Problem Limited(Problem problem, List<Enumeration.Plan> plans, RandomProblems random) =>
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
        var plans = within.Exists(plan => plan.MeetsAlerts && IsWithin(plan, 1e-13))
            ? within.FindAll(plan => plan.MeetsAlerts)
            : within;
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
        Assert.Equal(chosen.MeetsAlerts, result.Deferred is null);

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
