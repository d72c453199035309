using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Tests;

/// <summary>
/// Simulated ships and aircraft: redundant trains of many parts that hang on common switchboards and cooling loops.
/// Like trains have like parts at unlike ages, and about one part in twenty-five is failed.
/// </summary>
internal sealed class SharedSupports(int seed)
{
    private readonly Random random = new(seed);
    private readonly Dictionary<string, ComponentType> types = [];
    private readonly List<Component> components = [];
    private Block[]? supports;

    /// <summary>
    /// Trains in parallel. Each needs one of two boards and either of two loops, which need a board each.
    /// </summary>
    public Problem Trains(int trains, int parts) => Of(Vote("train", 1, trains, parts, supported: true));

    /// <summary>A k-out-of-n set of units, each with many parts in series.</summary>
    public Problem Set(int needed, int units, int parts) => Of(Vote("unit", needed, units, parts, supported: false));

    /// <summary>Five systems in series, with 13 components for each step of size, and 12 more if supported.</summary>
    public Problem Ship(int size, bool supported) =>
        Of(
            new SeriesBlock([
                Vote("genset", 3, 4, size, supported: false),
                Vote("shaft", 1, 2, 3 * size / 2, supported),
                Vote("steering", 1, 2, size - (size / 4), supported),
                Vote("chiller", 2, 3, size, supported),
                Vote("pump", 1, 3, size / 2, supported),
            ])
        );

    /// <summary>Control surfaces in series, each with two actuators on two of three hydraulic systems.</summary>
    public Problem Aircraft(int surfaces)
    {
        Block[] hydraulics = [.. Enumerable.Range(0, 3).Select(system => Series("hydraulic", system, 6))];
        return Of(
            new SeriesBlock([
                .. Enumerable
                    .Range(0, surfaces)
                    .Select(surface => new ParallelBlock([Actuator(surface, 0), Actuator(surface, 1)])),
            ])
        );

        Block Actuator(int surface, int side) =>
            new SeriesBlock([Series("actuator", (2 * surface) + side, 3), hydraulics[(surface + side) % 3]]);
    }

    /// <summary>The cheapest plan with a fifth more risk than this, which may take any of the break.</summary>
    public static Problem Cheapest(Problem problem, double reliability) =>
        problem with
        {
            Objective = Objective.MinCost,
            Budget = null,
            MinReliability = Math.Pow(reliability, 1.2),
        };

    private AtLeastBlock Vote(string name, int needed, int units, int parts, bool supported) =>
        new(
            needed,
            [
                .. Enumerable
                    .Range(0, units)
                    .Select(unit => new SeriesBlock([
                        Series(name, unit, parts),
                        .. supported ? Support(unit % 2) : [],
                    ])),
            ]
        );

    private Block[] Support(int side)
    {
        if (supports is null)
        {
            Block[] boards = [Series("board", 0, 3), Series("board", 1, 3)];
            var loops = boards.Select((board, number) => new SeriesBlock([Series("loop", number, 3), board]));
            supports = [.. boards, new ParallelBlock([.. loops])];
        }

        return [supports[side], supports[2]];
    }

    private SeriesBlock Series(string name, int number, int parts)
    {
        var blocks = new List<Block>();
        for (var part = 0; part < parts; part++)
        {
            var type = $"{name}-{part}";
            types.TryAdd(type, NextType());
            var scale = ((WeibullLifetime)types[type].Lifetime).Scale;
            var state = new ComponentState
            {
                Age = Math.Round(scale * Between(0.05, 0.9)),
                Working = Between(0, 1) > 0.04,
            };
            components.Add(new($"{name}{number}-{part}", type) { State = state });
            blocks.Add(new ComponentBlock(components[^1].Id));
        }

        return new(blocks);
    }

    private ComponentType NextType()
    {
        var cost = 10 * random.Next(20, 400);
        var duration = 0.5 * random.Next(2, 17);
        return new(
            new WeibullLifetime(Math.Round(Between(1.3, 3.5), 1), 1000 * random.Next(10, 61)),
            [
                new("service", Math.Round(0.35 * cost), duration / 2)
                {
                    On = ActionTarget.Working,
                    Effect = new() { AgeFactor = [0.5] },
                },
                new("replace", cost, duration) { Effect = new() { Renews = true } },
            ]
        );
    }

    // The budget and the break each allow about a quarter of all replacements, so that either may bind.
    private Problem Of(Block structure)
    {
        var replacements = components.ConvertAll(component => types[component.Type].Actions[^1]);
        var hours = Math.Ceiling(Between(0.2, 0.35) * replacements.Sum(action => action.Duration) / 3);
        return new()
        {
            Types = types,
            Components = components,
            Structure = structure,
            Mission = new(new FixedDuration(500)),
            Break = new() { Duration = new FixedDuration(hours), Crew = new FixedCrew(3) },
            Objective = Objective.MaxReliability,
            Budget = Math.Round(Between(0.15, 0.35) * replacements.Sum(action => action.Cost)),
        };
    }

    private double Between(double low, double high) => low + (random.NextDouble() * (high - low));
}
