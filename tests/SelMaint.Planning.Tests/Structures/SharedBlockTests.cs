using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Simulation;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.Structures;

public class SharedBlockTests
{
    [Fact]
    public void Structures_of_shared_blocks_have_the_reliability_that_a_sum_over_all_states_gives()
    {
        foreach (var seed in Enumerable.Range(0, 60))
        {
            var made = new RandomStructures(seed).Next(4 + (seed % 8), 2 + (seed % 13), renewable: 3);
            var problem = Cases.Parse(Cases.Json(made with { Mission = new(new FixedDuration(8)) }));
            var best = new Enumeration(problem).Plans.Select(each => Math.Exp(-each.Hazard)).DefaultIfEmpty().Max();

            var plan = problem.Solve();

            Assert.True(Math.Abs(best - (plan.Reliability ?? 0)) <= 1e-6 * best, $"Seed {seed}.");
        }
    }

    // The search and the check each make a diagram in their own way, and a plan is given only if the two agree.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_tree_too_large_to_sum_over_is_planned_and_succeeds_as_often_as_reported(int seed)
    {
        const int Missions = 3000;
        var made = new RandomStructures(seed).Next(components: 70, blocks: 70, renewable: 0);
        var problem = made with
        {
            Components = [.. made.Components.Select(each => each with { State = new() { Age = 35 } })],
        };
        var system = new SimulatedSystem(problem);

        var chance = problem.Solve().Reliability!.Value;

        var completed = Enumerable
            .Range(0, Missions)
            .Count(run => system.RunMission(system.Start(), new(1, run, 0)).IsCompleted);
        Assert.Equal(Missions * chance, completed, 1 + (4 * Math.Sqrt(Missions * chance * (1 - chance))));
    }

    // Written out, each of these would have more than 2^300 mentions.
    [Theory]
    [InlineData("series")]
    [InlineData("parallel")]
    [InlineData("vote")]
    [InlineData("alternating")]
    public void A_block_that_doubles_at_each_of_many_levels_is_walked_once(string form)
    {
        var blocks = new Dictionary<string, Block> { ["b0"] = new ParallelBlock([Part(0), Part(1)]) };
        for (var level = 1; level < 330; level++)
        {
            var below = new NamedBlock($"b{level - 1}");
            blocks[$"b{level}"] = form switch
            {
                "series" => new SeriesBlock([below, below]),
                "parallel" => new ParallelBlock([below, below]),
                "vote" => new AtLeastBlock(2, [below, below, Part(0)]),
                _ => new ParallelBlock([new SeriesBlock([below, Part(1)]), new SeriesBlock([below, Part(0)])]),
            };
        }

        var problem = Cases.Parse(Cases.Json(Of(2, new NamedBlock("b329"), blocks)));

        OnASmallStack(problem, expected: 0.99);
    }

    [Fact]
    public void The_deepest_structure_that_is_read_can_be_planned()
    {
        var blocks = new Dictionary<string, Block> { ["b0"] = Part(0) };
        var expected = 0.9;
        const int PerBlock = 36;
        for (var number = 1; number <= 27; number++)
        {
            Block block = new NamedBlock($"b{number - 1}");
            for (var part = ((number - 1) * PerBlock) + 1; part <= number * PerBlock; part++)
            {
                block = part % 2 == 0 ? new SeriesBlock([block, Part(part)]) : new ParallelBlock([Part(part), block]);
                expected = part % 2 == 0 ? 0.9 * expected : 1 - (0.1 * (1 - expected));
            }

            blocks[$"b{number}"] = block;
        }

        var problem = Of((27 * PerBlock) + 1, new NamedBlock("b27"), blocks);
        Assert.Throws<InputException>(() =>
            Cases.Parse(Cases.Json(problem with { Structure = new SeriesBlock([problem.Structure]) }))
        );
        OnASmallStack(problem, expected);
    }

    [Fact]
    public void A_chain_whose_links_are_written_in_no_order_is_still_evaluated()
    {
        const int Count = 300;
        var random = new Random(1);
        var pairs = Enumerable.Range(1, Count - 1).OrderBy(_ => random.Next());
        var problem = Of(
            Count,
            new SeriesBlock([.. pairs.Select(at => new ParallelBlock([Part(at - 1), Part(at)]))]),
            []
        );

        // The chances that no two neighbours have failed so far, and the last part works or is failed.
        var (works, failed) = Enumerable
            .Range(0, Count)
            .Aggregate((1.0, 0.0), (last, _) => (0.9 * (last.Item1 + last.Item2), 0.1 * last.Item1));
        Assert.Equal(works + failed, problem.Solve().Reliability!.Value, 1e-12);
    }

    [Fact]
    public void A_reliability_too_small_for_a_double_keeps_its_logarithm_in_a_diagram()
    {
        Block[] pairs = [.. Enumerable.Range(0, 12).Select(at => new ParallelBlock([Part(at), Part((at + 1) % 12)]))];
        var problem = Of(12, new SeriesBlock(pairs), [], new ExponentialLifetime(1.0 / 500));

        // Either the even parts last, or the odd ones.
        Assert.Equal(Math.Log(2) - (6 * 500), problem.Solve().LogReliability!.Value, 1e-9);
    }

    private static ComponentBlock Part(int number) => new($"c{number}");

    private static Problem Of(
        int count,
        Block structure,
        Dictionary<string, Block> blocks,
        Lifetime? lifetime = null
    ) =>
        new()
        {
            Types = new Dictionary<string, ComponentType> { ["t"] = new(lifetime ?? new PerMissionLifetime(0.9), []) },
            Components = [.. Enumerable.Range(0, count).Select(number => new Component($"c{number}", "t"))],
            Structure = structure,
            Blocks = blocks,
            Mission = new(new FixedDuration(1)),
            Objective = Objective.MaxReliability,
        };

    // A megabyte is the least that any platform gives a thread.
    private static void OnASmallStack(Problem problem, double expected)
    {
        var work = new Task<(PlanResult Plan, bool Works)>(() =>
        {
            var read = Cases.Parse(Cases.Json(problem));
            var system = new SimulatedSystem(read);
            return (BreakPlanner.Solve(read, Cases.Patient), system.WorksAfter(system.Start(), []));
        });
        var thread = new Thread(work.RunSynchronously, maxStackSize: 1 << 20);
        thread.Start();
        var (plan, works) = work.GetAwaiter().GetResult();

        Assert.Equal((PlanStatus.Optimal, true), (plan.Status, works));
        Assert.Equal(expected, plan.Reliability!.Value, 1e-12);
    }
}
