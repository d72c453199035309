using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Tests;

/// <summary>
/// Small problems that mix every feature of the model, with many ties, zero costs, and reliabilities near 0 and near 1.
/// </summary>
internal sealed class RandomProblems(int seed)
{
    private readonly Random random = new(seed);
    private bool round;

    /// <summary>A problem with no budget and no least reliability.</summary>
    public Problem Next()
    {
        round = Chance(0.5);
        var propagates = Chance(0.25);
        var scale = Pick(1, 1, 1, 1, 1, 1e-3, 8);
        var types = Enumerable.Range(0, random.Next(1, 4)).ToDictionary(type => $"t{type}", _ => Type(propagates));
        Component[] components =
        [
            .. Enumerable.Range(0, random.Next(1, propagates ? 5 : 7)).Select(number => Component($"c{number}", types)),
        ];
        string[] ids = [.. components.Select(component => component.Id)];
        Isolation[] isolation =
            ids.Length > 1 && Chance(propagates ? 0.8 : 0.1)
                ? [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Isolation(ids))]
                : [];
        var placed = ids.Where((id, index) => index == 0 || Chance(0.5) || isolation.All(rule => rule.Trigger != id))
            .ToList();
        placed.AddRange(Enumerable.Range(0, Pick(0, 0, 1, 3)).Select(_ => Pick(ids)));
        return new Problem
        {
            Types = types,
            Components = components,
            Structure = Structure([.. placed.OrderBy(_ => random.Next())]),
            Isolation = isolation,
            Mission = new(
                Duration(8 * scale, Chance(0.35)),
                !propagates && Chance(0.3) ? Averaging.Component : Averaging.System
            ),
            Break = Chance(0.9) ? Break() : null,
            Costs = Chance(0.5) ? new(Amount(10), Amount(3)) : new(),
            Objective = Pick(Enum.GetValues<Objective>()),
        };
    }

    /// <summary>
    /// The same, but most components have an enforced alert. Propagation over a random mission is slow to enumerate,
    /// so it is left to <see cref="Next"/>.
    /// </summary>
    public Problem NextWithManyAlerts()
    {
        var problem = Next();
        var propagates = problem.Types.Values.Any(type => type.PropagatedLifetime is not null);
        var enforced = new Policy(0.9, Enforce: true);
        return problem with
        {
            Mission = propagates ? new(new FixedDuration(8)) : problem.Mission,
            Types = problem.Types.ToDictionary(type => type.Key, type => type.Value with { Policy = enforced }),
            Components =
            [
                .. problem.Components.Select(component =>
                    component with
                    {
                        Alert = Chance(0.85) ? Pick(Enum.GetValues<Recommendation>()) : null,
                    }
                ),
            ],
        };
    }

    public bool Chance(double probability) => random.NextDouble() < probability;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    private double Amount(double most) =>
        Chance(0.1) ? 0
        : round ? random.Next(1, 5) * most * 25 / 100
        : Between(0, most);

    private ComponentType Type(bool propagates)
    {
        var lifetime = Lifetime(1);
        List<MaintenanceAction> actions = [new("repair", Amount(4), Amount(2)) { On = ActionTarget.Failed }];
        if (Chance(0.8))
        {
            actions.Add(
                new("replace", Amount(20), Amount(4))
                {
                    Effect = new() { Renews = true },
                    On = Pick(ActionTarget.Any, ActionTarget.Any, ActionTarget.Working),
                }
            );
        }

        if (Chance(0.6))
        {
            actions.Add(
                new("service", Amount(10), Amount(4))
                {
                    Effect = new()
                    {
                        AgeFactor = [Between(0, 0.7), Pick(0.5, 1)],
                        HazardFactor = [Pick(1, 1.2, 0.8)],
                        Reduces = Pick(Enum.GetValues<AgeReduction>()),
                    },
                    ScaleWithAge = !round && lifetime is not PerMissionLifetime && Chance(0.5),
                }
            );
        }

        return new(lifetime, actions)
        {
            PropagatedLifetime = propagates && Chance(0.7) ? Lifetime(2) : null,
            Policy = Chance(0.3) ? new Policy(0.9, Enforce: Chance(0.8)) : null,
        };
    }

    private Lifetime Lifetime(double stretch) =>
        random.Next(8) switch
        {
            0 => new ExponentialLifetime(stretch * Between(20, 100)),
            1 => new LognormalLifetime(Math.Log(stretch * Between(20, 60)), Between(0.3, 1)),
            2 => new GammaLifetime(Between(0.7, 4), stretch * Between(8, 20)),
            3 => new JiangLifetime(Between(0.02, 0.3), stretch * Between(25, 60), Between(0.1, 5)),
            4 => new SarhanApalooLifetime(stretch * 49.05, 3.148, 0.145, 7.181e-5),
            5 => new PerMissionLifetime(Pick(0.9, 0.9, 0.7, 0.99, 1, Chance(0.3) ? 0 : 0.5)),
            _ => new WeibullLifetime(Between(0.6, 4), stretch * Between(20, 60)),
        };

    private Component Component(string id, Dictionary<string, ComponentType> types)
    {
        var type = Pick([.. types.Keys]);
        var age =
            Chance(0.05) ? 150
            : round ? 10 * random.Next(4)
            : Between(0, 45);
        string[] allowed = [.. types[type].Actions.Select(action => action.Id).Append("none").Where(_ => Chance(0.7))];
        return new(id, type)
        {
            State = new()
            {
                Age = age,
                Working = Chance(0.7),
                HazardFactor = Pick(1, 1, 1.4),
                ConditionFactor = Pick(1, 1, 1, 2.5),
                Cycle = Pick(1, 1, 3),
                AgeAfterLastMaintenance = Pick(0, 0.4 * age),
            },
            Allow = allowed.Length > 0 && Chance(0.12) ? allowed : null,
            Alert = Chance(0.2) ? Pick(Enum.GetValues<Recommendation>()) : null,
        };
    }

    private Isolation Isolation(string[] ids)
    {
        var trigger = Pick(ids);
        return new(trigger, [.. ids.Where(id => id != trigger).OrderBy(_ => random.Next()).Take(random.Next(1, 3))]);
    }

    private Block Structure(string[] ids)
    {
        if (ids.Length == 1)
        {
            return new ComponentBlock(ids[0]);
        }

        var count = random.Next(2, ids.Length + 1);
        var groups = ids.Index()
            .GroupBy(each => each.Index < count ? each.Index : random.Next(count), each => each.Item)
            .ToList();
        return random.Next(7) switch
        {
            0 => new PathsBlock([.. groups.Select(group => group.Append(Pick(ids)).ToList())]),
            1 or 2 => new AtLeastBlock(random.Next(1, count + 1), Parts()),
            3 or 4 => new SeriesBlock(Parts()),
            _ => new ParallelBlock(Parts()),
        };

        List<Block> Parts() => groups.ConvertAll(group => Structure([.. group]));
    }

    private Duration Duration(double typical, bool isRandom) =>
        (isRandom ? random.Next(4) : -1, Pick(0, 0.5, 0.5) * typical) switch
        {
            (0, var min) => new UniformDuration(min, 2 * typical),
            (1, var min) => new TriangularDuration(min, Pick(min, typical, 2 * typical), 2 * typical),
            (2, var min) => new TruncatedNormalDuration(typical, Between(0.1, 0.6) * typical, min, 2 * typical),
            (3, _) => new EmpiricalDuration([
                .. Enumerable
                    .Range(0, Pick(1, 3, 5, 60))
                    .Select(_ => typical * (round ? random.Next(1, 5) / 2.0 : Between(0.3, 2))),
            ]),
            _ => new FixedDuration(typical),
        };

    private MaintenanceBreak Break()
    {
        var isRandom = Chance(0.3);
        var randomTasks = Chance(0.25);
        return new()
        {
            Duration = Duration(round ? random.Next(1, 7) : Between(1, 7), isRandom),
            Work = Chance(0.3) ? WorkMode.Simultaneous : WorkMode.Sequential,
            Crew = Chance(0.4)
                ? new HiredCrew(Amount(8), Chance(0.5) ? random.Next(1, 4) : null)
                : new FixedCrew(random.Next(1, 4)),
            Extension = !isRandom && !randomTasks && Chance(0.6) ? new(Amount(4), Amount(12)) : null,
            TaskTimes = randomTasks ? new(Pick(0.05, 0.3, 1)) : null,
            Confidence = isRandom || randomTasks ? Pick(0.4, 0.6, 0.9) : null,
        };
    }
}
