using MathNet.Numerics;
using SelMaint.Contracts.Problems;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Tests;

/// <summary>
/// Every plan of a small problem, valued straight from the model's definitions: every state of the components, every
/// crew, every sharing of tasks. Only where failures propagate is the reliability the checker's, which the simulation
/// tests in turn.
/// </summary>
internal sealed class Enumeration
{
    private const double Slack = 1 + 1e-9;

    private readonly Problem problem;
    private readonly MaintenanceBreak pause;
    private readonly Treatment[][] treatments;
    private readonly (double Length, double Weight)[] missions;
    private readonly (double Length, double Weight)[] breaks;
    private readonly bool[] works;
    private readonly SystemCheck? checker;
    private readonly Dictionary<double, double[]> inTime = [];
    private readonly Dictionary<double, double> breakLasts = [];
    private readonly Dictionary<Treatment, double[]> hazards = new(ReferenceEqualityComparer.Instance);

    public Enumeration(Problem problem)
    {
        this.problem = problem;
        pause = problem.Break ?? new();
        treatments = [.. problem.Components.Select(component => Treatments(component).ToArray())];
        missions = Points(
            problem.Mission.Duration,
            treatments.SelectMany(own => own).Select(each => each.Type.Lifetime.SupportEnd - each.After.Age)
        );
        breaks = pause.Duration is null ? [] : Points(pause.Duration, []);
        works =
        [
            .. Enumerable
                .Range(0, 1 << treatments.Length)
                .Select(alive => Works(problem, id => (alive & (1 << Number(id))) != 0)),
        ];
        checker = problem.Types.Values.Any(type => type.PropagatedLifetime is not null)
            ? new(problem, new ComponentCatalog(problem), new SolveEffort(default))
            : null;
        IEnumerable<Treatment[]> all =
        [
            [],
        ];
        Plans =
        [
            .. treatments
                .Aggregate(all, (plans, own) => plans.SelectMany(_ => own, (plan, one) => (Treatment[])[.. plan, one]))
                .Select(Value)
                .OfType<Plan>(),
        ];
    }

    /// <summary>Those that fit into the break and can get through the mission.</summary>
    public List<Plan> Plans { get; }

    public static bool Works(Problem problem, Func<string, bool> alive)
    {
        return Holds(problem.Structure);

        bool Usable(string id) =>
            alive(id) && problem.Isolation.All(rule => !rule.Dependents.Contains(id) || alive(rule.Trigger));

        bool Holds(Block block) =>
            block switch
            {
                ComponentBlock single => Usable(single.Id),
                SeriesBlock series => series.Parts.All(Holds),
                ParallelBlock parallel => parallel.Parts.Any(Holds),
                AtLeastBlock atLeast => atLeast.Parts.Count(Holds) >= atLeast.Needed,
                NamedBlock(var name) => Holds(problem.Blocks[name]),
                _ => ((PathsBlock)block).Paths.Any(path => path.All(Usable)),
            };
    }

    // The tanh-sinh rule on each smooth piece, which does not mind what happens at its ends.
    private (double Length, double Weight)[] Points(Duration duration, IEnumerable<double> kinks)
    {
        // A Sarhan–Apaloo lifetime ends in a cliff, which the usual steps are too coarse for.
        var fineness = problem.Types.Values.Any(type => type.Lifetime is SarhanApalooLifetime) ? 60 : 15;
        return duration switch
        {
            FixedDuration of => [(of.Value, 1)],
            EmpiricalDuration of => [.. of.Samples.Select(sample => (sample, 1.0 / of.Samples.Count))],
            UniformDuration of => Spread(of.Min, of.Max, of.Min, _ => 1),
            TriangularDuration of => Spread(of.Min, of.Max, of.Mode, x => Density(of, x)),
            TruncatedNormalDuration of => Spread(of.Min, of.Max, of.Mean, x =>
                Math.Exp(-Math.Pow((x - of.Mean) / of.Sd, 2) / 2)
            ),
            _ => [],
        };

        (double, double)[] Spread(double min, double max, double middle, Func<double, double> density)
        {
            double[] ends =
            [
                .. kinks
                    .Append(middle)
                    .Where(kink => kink > min && kink < max)
                    .Append(min)
                    .Append(max)
                    .Distinct()
                    .Order(),
            ];
            var points = (
                from piece in ends.Zip(ends.Skip(1))
                from step in Enumerable.Range(-3 * fineness, (6 * fineness) + 1)
                let t = (double)step / fineness
                let inner = Math.PI * Math.Sinh(t)
                let x = piece.First + ((piece.Second - piece.First) / (1 + Math.Exp(-inner)))
                select (x, Weight: density(x) * (piece.Second - piece.First) * Math.Cosh(t) / (1 + Math.Cosh(inner)))
            ).ToList();
            var total = points.Sum(point => point.Weight);
            return [.. points.Select(point => (point.x, point.Weight / total))];
        }
    }

    private static double Density(TriangularDuration of, double x) =>
        x < of.Mode ? (x - of.Min) / (of.Mode - of.Min)
        : x > of.Mode ? Math.Max(0, of.Max - x) / (of.Max - of.Mode)
        : 1;

    private static IEnumerable<double[]> Sharings(double[] tasks, int people) =>
        tasks.Aggregate((IEnumerable<double[]>)[new double[people]], (sharings, task) =>
            sharings.SelectMany(loads =>
                Enumerable
                    .Range(0, people)
                    .Where(person => Array.IndexOf(loads, loads[person]) == person)
                    .Select(person => loads.Select((load, other) => other == person ? load + task : load).ToArray())
            )
        );

    private int Number(string id) => problem.Components.Index().First(each => each.Item.Id == id).Index;

    private IEnumerable<Treatment> Treatments(Component component)
    {
        var type = problem.Types[component.Type];
        var state = component.State;
        var alert = type.Policy is { Enforce: true } ? component.Alert : null;
        return type
            .Actions.Where(action => action.AppliesTo(state.Working) && !(action.ScaleWithAge && state.Age == 0))
            .Select(action =>
            {
                var theta = action.Effect.AgeFactorIn(state.Cycle);
                var share = action.ScaleWithAge
                    ? Math.Pow(1 - theta, type.Lifetime.MeanResidualLife(state.Age, state.HazardFactor) / state.Age)
                    : 1;
                var meets = alert is null || action.Effect.Renews || (alert == Recommendation.Service && theta < 1);
                return new Treatment(
                    action.Id,
                    share * action.Cost,
                    share * action.Duration,
                    type,
                    action.Effect.Apply(state),
                    meets
                );
            })
            .Prepend(new("none", 0, 0, type, state, alert is null))
            .Where(treatment => component.Allow?.Contains(treatment.Action) != false);
    }

    private Plan? Value(Treatment[] plan)
    {
        double[] tasks = [.. plan.Where(each => each.Action != "none").Select(each => each.Duration)];
        var most = pause.Crew is HiredCrew hired ? hired.Max ?? tasks.Length : ((FixedCrew)pause.Crew).Size;
        var crewCost =
            tasks.Length == 0
                ? 0
                : Enumerable.Range(1, most).Min(people => CostOfWork(tasks, people)) + problem.Costs.Setup;
        if (double.IsInfinity(crewCost) || Hazard(plan) is var hazard && double.IsInfinity(hazard))
        {
            return null;
        }

        var cost = plan.Sum(each => each.Cost + (problem.Costs.LabourPerTime * each.Duration)) + crewCost;
        var time = pause.Work == WorkMode.Simultaneous ? tasks.Append(0).Max() : tasks.Sum();
        return new([.. plan.Select(each => each.Action)], cost, time, hazard, plan.Count(each => !each.MeetsAlert));
    }

    private double CostOfWork(double[] tasks, int people)
    {
        var finish = pause.Work == WorkMode.Simultaneous ? tasks.Max() : Math.Max(tasks.Max(), tasks.Sum() / people);
        var fits = pause switch
        {
            { Duration: null } => true,
            { TaskTimes: not null } => (pause.Work == WorkMode.Simultaneous ? [tasks] : Sharings(tasks, people)).Any(
                loads => Slack * Finishes(loads) >= pause.Confidence
            ),
            { Duration: FixedDuration limit } => finish <= Slack * (limit.Value + (pause.Extension?.Max ?? 0)),
            { Duration: EmpiricalDuration } => Slack
                * breaks.Where(each => Slack * each.Length >= finish).Sum(each => each.Weight)
                >= pause.Confidence,
            _ => Slack * BreakLasts(finish) >= pause.Confidence,
        };
        var overrun = pause is { Extension: { } extension, Duration: FixedDuration planned }
            ? extension.CostPerTime * Math.Max(0, finish - planned.Value)
            : 0;
        return fits ? overrun + (people * ((pause.Crew as HiredCrew)?.CostPerPerson ?? 0)) : double.PositiveInfinity;
    }

    private double BreakLasts(double time)
    {
        if (!breakLasts.TryGetValue(time, out var chance))
        {
            chance = Points(pause.Duration!, [time]).Where(each => each.Length >= time).Sum(each => each.Weight);
            breakLasts[time] = chance;
        }

        return chance;
    }

    private double Finishes(double[] loads)
    {
        var scale = pause.TaskTimes!.Scale;
        double[][] chances =
        [
            .. loads
                .Where(load => load > 0)
                .Select(load =>
                    inTime.GetValueOrDefault(load)
                    ?? (
                        inTime[load] = [
                            .. breaks.Select(each =>
                                SpecialFunctions.GammaLowerRegularized(load / scale, each.Length / scale)
                            ),
                        ]
                    )
                ),
        ];
        return breaks
            .Select((each, index) => chances.Aggregate(each.Weight, (product, own) => product * own[index]))
            .Sum();
    }

    // Success and failure are summed apart, so that each keeps its digits. What is too small for that is left to the
    // checker.
    private double Hazard(Treatment[] plan)
    {
        var success = 0.0;
        var failure = 0.0;
        var states = new double[works.Length];
        var averaged = problem.Mission.Averaging == Averaging.Component;
        for (
            var node = 0;
            node
                < (
                    checker is not null ? 0
                    : averaged ? 1
                    : missions.Length
                );
            node++
        )
        {
            states[0] = averaged ? 1 : missions[node].Weight;
            for (var number = 0; number < plan.Length; number++)
            {
                var chances = Chances(plan[number]);
                for (var state = 0; state < 1 << number; state++)
                {
                    (states[state], states[state | (1 << number)]) = (
                        states[state] * chances[2 * node],
                        states[state] * chances[(2 * node) + 1]
                    );
                }
            }

            for (var state = 0; state < states.Length; state++)
            {
                (success, failure) = works[state]
                    ? (success + states[state], failure)
                    : (success, failure + states[state]);
            }
        }

        return success > 1e-6
            ? (failure < 0.5 ? 2 * Math.Atanh(failure / (2 - failure)) : -Math.Log(success))
            : new SystemReliability(
                checker ?? new(problem, new ComponentCatalog(problem), new SolveEffort(default)),
                [.. plan.Select(each => WearState.Of(each.Type, each.After))],
                []
            ).Hazard;
    }

    // The chances of failing and of lasting, in turn, for each length.
    private double[] Chances(Treatment each)
    {
        if (!hazards.TryGetValue(each, out var chances))
        {
            var state = each.After;
            var own = missions
                .Select(mission =>
                    state.Working
                        ? state.HazardFactor
                            * state.ConditionFactor
                            * each.Type.Lifetime.MissionHazard(state.Age, mission.Length)
                        : double.PositiveInfinity
                )
                .Select(hazard => (Fails: Failure(hazard), Lasts: Math.Exp(-hazard)))
                .ToList();
            hazards[each] = chances =
                problem.Mission.Averaging == Averaging.Component
                    ? [Mean(own.Select(one => one.Fails)), Mean(own.Select(one => one.Lasts))]
                    : [.. own.SelectMany(one => new[] { one.Fails, one.Lasts })];
        }

        return chances;

        static double Failure(double hazard) =>
            hazard > 1 ? 1 - Math.Exp(-hazard) : 2 * Math.Exp(-hazard / 2) * Math.Sinh(hazard / 2);

        double Mean(IEnumerable<double> values) =>
            values.Zip(missions, (value, mission) => value * mission.Weight).Sum();
    }

    internal sealed record Plan(string[] Actions, double Cost, double Time, double Hazard, int Deferred);

    private sealed record Treatment(
        string Action,
        double Cost,
        double Duration,
        ComponentType Type,
        ComponentState After,
        bool MeetsAlert
    );
}
