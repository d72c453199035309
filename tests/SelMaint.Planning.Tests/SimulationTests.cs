using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

/// <summary>Plays plans out with random numbers, sharing no formula with the planner, and holds the counts against what it reported.</summary>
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
        var problems = Enumerable.Range(0, 5000).Select(seed => new RandomProblems(seed).Next()).Where(problem =>
            problem.Mission.Averaging == Averaging.System && (problem.Isolation.Count > 1 || problem.Break?.TaskTimes is not null)).Select(AsWeibull);
        var played = problems.Take(40).Index().Count(each => AssertAgrees(each.Item, each.Index));
        Assert.InRange(played, 20, 40);
    }

    // The simulation can draw from no other lifetime without the planner's formulas. Short lives make the order of failures matter.
    private static Problem AsWeibull(Problem problem) => problem with
    {
        Objective = Objective.MaxReliability,
        Types = problem.Types.Index().ToDictionary(each => each.Item.Key, each => each.Item.Value with
        {
            Lifetime = new WeibullLifetime(0.7 + each.Index, 25),
            PropagatedLifetime = problem.Isolation.Count > 1 ? new WeibullLifetime(1.6 - (0.4 * each.Index), 35) : null,
        }),
    };

    private static bool AssertAgrees(Problem problem, int seed)
    {
        var (plan, random) = (problem.Solve(), new Random(seed));
        if (plan.Status == PlanStatus.Infeasible)
        {
            return false;
        }

        var starts = problem.Components.ToDictionary(
            component => component.Id, component => Start(problem, component, plan.Choices().GetValueOrDefault(component.Id)));
        AssertNear(plan.Reliability!.Value, Enumerable.Range(0, Runs).Count(_ => Survives(problem, starts, random)));
        AssertNear(plan.CompletionProbability!.Value, Enumerable.Range(0, Runs).Count(_ => EndsInTime(problem.Break, plan, random)));
        return true;
    }

    private static void AssertNear(double probability, int count) =>
        Assert.Equal(probability * Runs, count, 3 + (4.5 * Math.Sqrt(Runs * probability * (1 - probability))));

    private static (ComponentType Type, double Age, double Factor, bool Working) Start(Problem problem, Component component, string? actionId)
    {
        var (type, state) = (problem.Types[component.Type], component.State);
        if (type.Actions.FirstOrDefault(action => action.Id == actionId && action.AppliesTo(state.Working))?.Effect is not { } effect)
        {
            return (type, state.Age, state.HazardFactor * state.ConditionFactor, state.Working);
        }

        var (theta, xi) = (effect.AgeFactor.Take(state.Cycle).Last(), effect.HazardFactor.Take(state.Cycle).Last());
        var reduced = effect.Reduces == 0 ? state.Age : state.Age - state.AgeAfterLastMaintenance;
        return effect.Renews ? (type, 0, 1, true)
            : (type, state.Age - ((1 - theta) * reduced), state.HazardFactor * xi * (theta < 1 ? 1 : state.ConditionFactor), true);
    }

    private static bool Survives(
        Problem problem, Dictionary<string, (ComponentType Type, double Age, double Factor, bool Working)> starts, Random random)
    {
        var length = Draw(problem.Mission.Duration, random);
        var ends = starts.ToDictionary(each => each.Key, each => !each.Value.Working ? (Time: -1.0, Spreads: false)
            : (Life(each.Value.Type.Lifetime, each.Value.Age, each.Value.Factor),
                Life(each.Value.Type.PropagatedLifetime, each.Value.Age, each.Value.Factor)) is var (local, spread)
                && spread < local ? (Time: spread, Spreads: true) : (Time: local, Spreads: false));
        var spreads = ends.Any(each => each.Value.Spreads && each.Value.Time < length
            && !problem.Isolation.Any(rule => rule.Dependents.Contains(each.Key) && ends[rule.Trigger].Time < each.Value.Time));
        return !spreads && Enumeration.Works(problem, id => ends[id].Time >= length);

        double Life(Lifetime? lifetime, double age, double factor) => lifetime is WeibullLifetime(var shape, var scale)
            ? (scale * Math.Pow(Math.Pow(age / scale, shape) - (Math.Log(1 - random.NextDouble()) / factor), 1 / shape)) - age
            : double.PositiveInfinity;
    }

    private static bool EndsInTime(MaintenanceBreak? pause, PlanResult plan, Random random)
    {
        var length = pause?.Duration is null ? double.PositiveInfinity : Draw(pause.Duration, random) + (pause.Extension?.Max ?? 0);
        return plan.Schedule.GroupBy(stint => stint.Person).All(day => (1 + 1e-9) * length >= (pause?.TaskTimes is { Scale: var scale }
            ? day.Sum(stint =>
                stint.End > stint.Start ? MathNet.Numerics.Distributions.Gamma.Sample(random, (stint.End - stint.Start) / scale, 1 / scale) : 0)
            : day.Max(stint => stint.End)));
    }

    private static double Draw(Duration duration, Random random) => duration switch
    {
        FixedDuration of => of.Value,
        EmpiricalDuration of => of.Samples[random.Next(of.Samples.Count)],
        UniformDuration of => of.Min + (random.NextDouble() * (of.Max - of.Min)),
        TriangularDuration of => MathNet.Numerics.Distributions.Triangular.Sample(random, of.Min, of.Max, of.Mode),
        TruncatedNormalDuration of =>
            MathNet.Numerics.Distributions.Normal.Samples(random, of.Mean, of.Sd).First(length => length >= of.Min && length <= of.Max),
        _ => throw new ArgumentOutOfRangeException(nameof(duration)),
    };
}
