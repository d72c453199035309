using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Planning.Tests.Horizons;

/// <summary>Simulated designs for the long run.</summary>
internal static class LongRunFamilies
{
    private static readonly ComponentBlock A = new("A");
    private static readonly ComponentBlock B = new("B");
    private static readonly ComponentBlock C = new("C");
    private static readonly ComponentBlock D = new("D");

    private static readonly (Block Structure, double MinReliability)[] OfFour =
    [
        (new SeriesBlock([new ParallelBlock([A, B]), new ParallelBlock([C, D])]), 0.96),
        (new SeriesBlock([new AtLeastBlock(2, [A, B, C]), D]), 0.92),
        (new SeriesBlock([A, B, new ParallelBlock([C, D])]), 0.88),
        (new ParallelBlock([new SeriesBlock([A, B]), new SeriesBlock([C, D])]), 0.94),
        (new SeriesBlock([A, B, C, D]), 0.8),
    ];

    private static readonly (Block Structure, double MinReliability)[] OfThree =
    [
        (new SeriesBlock([A, new ParallelBlock([B, C])]), 0.92),
        (new AtLeastBlock(2, [A, B, C]), 0.96),
        (new SeriesBlock([A, B, C]), 0.85),
    ];

    private static readonly (Block Structure, double MinReliability)[] OfTwo =
    [
        (new SeriesBlock([A, B]), 0.88),
        (new ParallelBlock([A, B]), 0.98),
    ];

    /// <summary>Four components that can only be replaced, as in <c>tests/cases/horizon</c>.</summary>
    public static Problem Replaced(int seed) => Build(seed, "ABCD", OfFour, _ => null);

    /// <summary>
    /// A has an overhaul that leaves it young but more prone to fail, and B a service that halves the age gathered
    /// since the last. Any C can only be replaced.
    /// </summary>
    public static Problem Serviced(int seed, int components) =>
        Build(seed, "ABC"[..components], components == 2 ? OfTwo : OfThree, id => id switch
            {
                'A' => new() { AgeFactor = [0], HazardFactor = [1.4] },
                'B' => new() { AgeFactor = [0.5], Reduces = AgeReduction.AgeSinceLastMaintenance },
                _ => null,
            });

    /// <summary>
    /// Stages of some components in parallel, of ten types that last some tens of missions and can only be replaced. A
    /// replacement after a failure costs twice as much.
    /// </summary>
    public static Problem Stages(int size, int inParallel, double? minReliability)
    {
        var random = new Random(size);
        var types = Enumerable.Range(0, 10).ToDictionary(type => $"T{type}", _ => Type());
        Component[] components =
        [
            .. Enumerable.Range(0, size).Select(number => new Component($"c{number}", $"T{random.Next(10)}")),
        ];
        var stages = components
            .Chunk(inParallel)
            .Select(stage => new ParallelBlock([.. stage.Select(each => new ComponentBlock(each.Id))]));
        return new()
        {
            Types = types,
            Components = components,
            Structure = new SeriesBlock([.. stages]),
            Mission = new(new FixedDuration(100)),
            Objective = Objective.MinCost,
            MinReliability = minReliability,
            Horizon = Horizon.LongRun,
        };

        ComponentType Type()
        {
            var lifetime = new WeibullLifetime(random.Next(260, 380) / 100.0, random.Next(1500, 4000));
            var replace = new MaintenanceAction("replace", 50 * random.Next(6, 41), 2)
            {
                Effect = new() { Renews = true },
            };
            return new(
                lifetime,
                [
                    replace with
                    {
                        On = ActionTarget.Working,
                    },
                    replace with
                    {
                        On = ActionTarget.Failed,
                        Cost = 2 * replace.Cost,
                    },
                ]
            );
        }
    }

    private static Problem Build(
        int seed,
        string ids,
        (Block, double)[] shapes,
        Func<char, MaintenanceEffect?> serviceOf
    )
    {
        var random = new Random(seed);
        var (structure, minReliability) = shapes[seed % shapes.Length];
        return new()
        {
            Types = ids.ToDictionary(id => $"{id}", id => Type(serviceOf(id))),
            Components = [.. ids.Select(id => new Component($"{id}", $"{id}"))],
            Structure = structure,
            Mission = new(new FixedDuration(100)),
            Costs = new(random.GetItems<double>([0, 600, 1500], 1)[0]) { Failure = 8000 * random.Next(2) },
            Objective = Objective.MinCost,
            MinReliability = minReliability,
            Horizon = Horizon.LongRun,
        };

        ComponentType Type(MaintenanceEffect? service)
        {
            var lifetime = new WeibullLifetime(random.Next(260, 380) / 100.0, random.Next(480, 680));
            var replace = new MaintenanceAction("replace", 50 * random.Next(6, 41), 2)
            {
                Effect = new() { Renews = true },
            };
            var price = Math.Round(replace.Cost * random.Next(20, 45) / 100 * (service?.AgeFactor[0] > 0 ? 0.5 : 1.5));
            return service is null
                ? new(lifetime, [replace])
                : new(lifetime, [replace, new("service", price, 1) { On = ActionTarget.Working, Effect = service }]);
        }
    }
}
