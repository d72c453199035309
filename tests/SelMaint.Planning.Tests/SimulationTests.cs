using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

/// <summary>
/// Plays plans out with random numbers, sharing no formula with the planner, and holds the counts against what it
/// reported.
/// </summary>
public class SimulationTests
{
    private const int Runs = 40_000;

    [Theory]
    [InlineData("published/khatab2017-random-mission-system.json")]
    [InlineData("published/khatab2017-fixed-mission.json")]
    [InlineData("published/maaroufi-isolation.json")]
    public void A_published_plan_succeeds_as_often_as_reported(string file) => AssertAgrees(Cases.Load(file), seed: 1);

    [Fact]
    public void Random_plans_with_chains_of_triggers_succeed_as_often_as_reported()
    {
        var problems = Enumerable
            .Range(0, 5000)
            .Select(seed => new RandomProblems(seed).Next())
            .Where(problem =>
                problem.Mission.Averaging == Averaging.System
                && (problem.Isolation.Count > 1 || problem.Break?.TaskTimes is not null)
            )
            .Select(AsWeibull);
        var played = problems.Take(40).Index().Count(each => AssertAgrees(each.Item, each.Index));
        Assert.InRange(played, 20, 40);
    }

    // The simulation can draw from no other lifetime without the planner's formulas. Short lives make the order of
    // failures matter.
    private static Problem AsWeibull(Problem problem) =>
        problem with
        {
            Objective = Objective.MaxReliability,
            Types = problem
                .Types.Index()
                .ToDictionary(
                    each => each.Item.Key,
                    each =>
                        each.Item.Value with
                        {
                            Lifetime = new WeibullLifetime(0.7 + each.Index, 25),
                            PropagatedLifetime =
                                problem.Isolation.Count > 1 ? new WeibullLifetime(1.6 - (0.4 * each.Index), 35) : null,
                        }
                ),
        };

    private static bool AssertAgrees(Problem problem, int seed)
    {
        var plan = problem.Solve();
        var random = new Random(seed);
        if (plan.Status == PlanStatus.Infeasible)
        {
            return false;
        }

        Start[] starts =
        [
            .. problem.Components.Select(component =>
                StartOf(problem, component, plan.Choices().GetValueOrDefault(component.Id))
            ),
        ];
        var ids = problem.Components.Select(component => component.Id).ToList();
        var triggers = ids.ConvertAll(id =>
            problem
                .Isolation.Where(rule => rule.Dependents.Contains(id))
                .Select(rule => ids.IndexOf(rule.Trigger))
                .ToArray()
        );
        var works = Enumerable
            .Range(0, 1 << ids.Count)
            .Select(alive => Enumeration.Works(problem, id => (alive & (1 << ids.IndexOf(id))) != 0))
            .ToArray();
        var days = plan.Schedule.GroupBy(stint => stint.Person).Select(day => day.ToArray()).ToArray();
        AssertNear(
            plan.Reliability!.Value,
            Enumerable.Range(0, Runs).Count(_ => Survives(problem.Mission, starts, triggers, works, random))
        );
        AssertNear(
            plan.CompletionProbability!.Value,
            Enumerable.Range(0, Runs).Count(_ => EndsInTime(problem.Break, days, random))
        );
        return true;
    }

    private static void AssertNear(double probability, int count) =>
        Assert.Equal(probability * Runs, count, 3 + (4.5 * Math.Sqrt(Runs * probability * (1 - probability))));

    private static Start StartOf(Problem problem, Component component, string? actionId)
    {
        var type = problem.Types[component.Type];
        var state = component.State;
        if (
            type.Actions.FirstOrDefault(action => action.Id == actionId && action.AppliesTo(state.Working))?.Effect
            is not { } effect
        )
        {
            return new(type, state.Age, state.HazardFactor * state.ConditionFactor, state.Working);
        }

        var theta = effect.AgeFactor.Take(state.Cycle).Last();
        var xi = effect.HazardFactor.Take(state.Cycle).Last();
        var reduced = effect.Reduces == 0 ? state.Age : state.Age - state.AgeAfterLastMaintenance;
        return effect.Renews
            ? new(type, 0, 1, true)
            : new(
                type,
                state.Age - ((1 - theta) * reduced),
                state.HazardFactor * xi * (theta < 1 ? 1 : state.ConditionFactor),
                true
            );
    }

    // Whether the system works is looked up by the components that are alive, as bits.
    private static bool Survives(Mission mission, Start[] starts, List<int[]> triggers, bool[] works, Random random)
    {
        var length = Draw(mission.Duration, random);
        var alive = 0;
        var ends = Array.ConvertAll(starts, End);
        for (var number = 0; number < ends.Length; number++)
        {
            var (time, spreads) = ends[number];
            if (spreads && time < length && !Array.Exists(triggers[number], trigger => ends[trigger].Time < time))
            {
                return false;
            }

            alive |= time >= length ? 1 << number : 0;
        }

        return works[alive];

        (double Time, bool Spreads) End(Start start)
        {
            var local = start.Working ? Life(start.Type.Lifetime, start.Age, start.Factor) : -1;
            var spread = start.Working ? Life(start.Type.PropagatedLifetime, start.Age, start.Factor) : -1;
            return (Math.Min(local, spread), spread < local);
        }

        double Life(Lifetime? lifetime, double age, double factor) =>
            lifetime is WeibullLifetime(var shape, var scale)
                ? (
                    scale
                    * Math.Pow(Math.Pow(age / scale, shape) - (Math.Log(1 - random.NextDouble()) / factor), 1 / shape)
                ) - age
                : double.PositiveInfinity;
    }

    private static bool EndsInTime(MaintenanceBreak? pause, ScheduledTask[][] days, Random random)
    {
        var length = pause?.Duration is null
            ? double.PositiveInfinity
            : Draw(pause.Duration, random) + (pause.Extension?.Max ?? 0);
        return days.All(day =>
            (1 + 1e-9) * length
            >= (
                pause?.TaskTimes is { Scale: var scale }
                    ? day.Sum(stint =>
                        stint.End > stint.Start
                            ? MathNet.Numerics.Distributions.Gamma.Sample(
                                random,
                                (stint.End - stint.Start) / scale,
                                1 / scale
                            )
                            : 0
                    )
                    : day.Max(stint => stint.End)
            )
        );
    }

    private static double Draw(Duration duration, Random random) =>
        duration switch
        {
            FixedDuration of => of.Value,
            EmpiricalDuration of => of.Samples[random.Next(of.Samples.Count)],
            UniformDuration of => of.Min + (random.NextDouble() * (of.Max - of.Min)),
            TriangularDuration of => MathNet.Numerics.Distributions.Triangular.Sample(random, of.Min, of.Max, of.Mode),
            TruncatedNormalDuration of => MathNet
                .Numerics.Distributions.Normal.Samples(random, of.Mean, of.Sd)
                .First(length => length >= of.Min && length <= of.Max),
            _ => throw new ArgumentOutOfRangeException(nameof(duration)),
        };

    private sealed record Start(ComponentType Type, double Age, double Factor, bool Working);
}
