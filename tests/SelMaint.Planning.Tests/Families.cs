using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests;

/// <summary>Simulated systems of any size. The first two are the families of <c>tests/cases/plan/large</c>.</summary>
internal static class Families
{
    // Of every 50 components, one stands alone, and the rest are in stages of these sizes.
    private static readonly int[] StageSizes = [1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4];

    // The cost and the duration of a replacement and of a repair (Ikonen et al. 2020).
    private static readonly (double, double, double, double)[] PlantActions =
    [
        (1, 30, 0.5, 20),
        (3, 10, 0.3, 5),
        (5, 5, 1.4, 2),
        (7, 7, 1, 5),
        (8, 8, 2, 3),
        (2, 5, 1.5, 9),
        (5.5, 7, 2, 2),
        (7.5, 11, 1, 5),
        (10, 8, 6, 15),
        (12, 12, 4, 6),
    ];

    private static readonly (double Age, double Hazard)[] ServiceFactors = [(0.6, 1.3), (0.4, 1.2), (0.2, 1.1)];

    /// <summary>A bathtub lifetime, round prices, repair or replacement, and a hired crew.</summary>
    public static Problem Plant(int size, int seed, double budgetEach)
    {
        var random = new Random(seed);
        var types = PlantActions
            .Index()
            .ToDictionary(
                each => $"T{each.Index}",
                each => new ComponentType(
                    new SarhanApalooLifetime(260.19, 4.328, 0.14848, 9.5159e-5),
                    [
                        new("replace", each.Item.Item1, each.Item.Item2) { Effect = new() { Renews = true } },
                        new("repair", each.Item.Item3, each.Item.Item4) { On = ActionTarget.Failed },
                    ]
                )
            );
        return Build(
            size,
            types,
            random,
            _ => 30 * random.Next(1, 12),
            Stages(size, parts => new ParallelBlock(parts)),
            30,
            budgetEach
        ) with
        {
            Break = new() { Duration = new FixedDuration(100), Crew = new HiredCrew(4) },
        };
    }

    /// <summary>Five actions whose prices scale with age, 2-out-of-4 stages, and a fixed crew.</summary>
    public static Problem Imperfect(int size, int seed, double budgetEach) =>
        Worn(size, seed, 20, Stages(size, parts => new AtLeastBlock(parts.Length == 4 ? 2 : 1, parts)), 8, budgetEach);

    /// <summary>
    /// One stage of units that are all unlike, with the actions of <see cref="Imperfect"/> and a long mission.
    /// </summary>
    public static Problem Parallel(int size, int seed) =>
        Worn(size, seed, size, new ParallelBlock(Blocks(0, size)), 150, 12);

    /// <summary>Two long series in parallel, all working, with the actions of <see cref="Imperfect"/>.</summary>
    public static Problem Trains(int length, int seed)
    {
        var trains = new ParallelBlock([new SeriesBlock(Blocks(0, length)), new SeriesBlock(Blocks(length, length))]);
        var problem = Worn(2 * length, seed, 20, trains, 8, 6.6);
        return problem with
        {
            Components =
            [
                .. problem.Components.Select(each => each with { State = each.State with { Working = true } }),
            ],
        };
    }

    /// <summary>Five-component bridges in series, with the actions of <see cref="Imperfect"/>.</summary>
    public static Problem Bridges(int count, int seed)
    {
        int[][] paths =
        [
            [0, 3],
            [1, 4],
            [0, 2, 4],
            [1, 2, 3],
        ];
        var bridges = Enumerable
            .Range(0, count)
            .Select(bridge => new PathsBlock([
                .. paths.Select(path => path.Select(part => $"c{(5 * bridge) + part}").ToList()),
            ]));
        return Worn(5 * count, seed, 20, new SeriesBlock([.. bridges]), 8, 6.6);
    }

    private static Problem Worn(int size, int seed, int typeCount, Block structure, double mission, double budgetEach)
    {
        var random = new Random(seed);
        var types = Enumerable
            .Range(0, typeCount)
            .ToDictionary(
                type => $"T{type}",
                _ =>
                {
                    var cost = Between(20, 90);
                    var duration = Between(1, 6);
                    return new ComponentType(
                        new WeibullLifetime(Between(1.6, 3.2), Between(150, 300)),
                        [
                            new("repair", Math.Round(0.15 * cost, 2), Math.Round(0.6 * duration, 2))
                            {
                                On = ActionTarget.Failed,
                            },
                            .. ServiceFactors.Select(
                                (factors, level) =>
                                    new MaintenanceAction($"service-{level + 1}", cost, duration)
                                    {
                                        Effect = new() { AgeFactor = [factors.Age], HazardFactor = [factors.Hazard] },
                                        ScaleWithAge = true,
                                    }
                            ),
                            new("replace", cost, duration) { Effect = new() { Renews = true } },
                        ]
                    );
                }
            );
        return Build(size, types, random, _ => Between(40, 220), structure, mission, budgetEach) with
        {
            Break = new() { Duration = new FixedDuration(24), Crew = new FixedCrew((int)Math.Ceiling(0.03 * size)) },
        };

        double Between(double low, double high) => Math.Round(low + (random.NextDouble() * (high - low)), 2);
    }

    private static Problem Build(
        int size,
        Dictionary<string, ComponentType> types,
        Random random,
        Func<int, double> age,
        Block structure,
        double mission,
        double budgetEach
    )
    {
        var components = Enumerable
            .Range(0, size)
            .Select(number => new Component($"c{number}", $"T{TypeOf(number)}")
            {
                State = new() { Age = age(number), Working = random.NextDouble() >= 0.2 },
            });
        return new()
        {
            Types = types,
            Components = [.. components],
            Structure = structure,
            Mission = new(new FixedDuration(mission)),
            Objective = Objective.MaxReliability,
            Budget = budgetEach * size,
        };

        int TypeOf(int number) => types.Count == size ? number : random.Next(types.Count);
    }

    private static SeriesBlock Stages(int size, Func<Block[], Block> stage)
    {
        var stages = new List<Block>();
        for (var (first, count) = (0, 0); first < size; first += count)
        {
            count = Math.Min(size - first, StageSizes[stages.Count % StageSizes.Length]);
            stages.Add(stage(Blocks(first, count)));
        }

        return new(stages);
    }

    private static Block[] Blocks(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => new ComponentBlock($"c{number}"))];
}
