using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Tests.Structures;

/// <summary>Systems whose components and named blocks are mentioned at random, and so are widely shared.</summary>
internal sealed class RandomStructures(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Each component can be renewed, at a cost of its own.</summary>
    /// <param name="triggers">How many rules of isolation there are. With any, most components can propagate.</param>
    /// <param name="renewable">How many components have an action.</param>
    public Problem Next(int components, int blocks, int triggers = 0, int renewable = int.MaxValue)
    {
        string[] ids = [.. Enumerable.Range(0, components).Select(number => $"c{number}")];
        var isolation = Isolation(ids, triggers);
        var unplaced = ids.Where(id =>
            id == ids[0] || random.Next(2) == 0 || isolation.All(rule => rule.Trigger != id)
        );
        List<Block> known = [.. unplaced.Select(id => new ComponentBlock(id))];
        var unused = new Queue<Block>(known.OrderBy(_ => random.Next()));
        var named = new Dictionary<string, Block>();
        for (var number = 0; number < blocks; number++)
        {
            var fresh = Math.Min(unused.Count, 1 + (unused.Count / (blocks - number)));
            var shared = Enumerable.Range(0, random.Next(3)).Select(_ => known[random.Next(known.Count)]);
            named[$"b{number}"] = Vote([.. Enumerable.Range(0, fresh).Select(_ => unused.Dequeue()), .. shared]);
            known.Add(new NamedBlock($"b{number}"));
            unused.Enqueue(known[^1]);
        }

        var withActions = ids.OrderBy(_ => random.Next()).Take(renewable).ToList();
        return new Problem
        {
            Types = ids.ToDictionary(id => id, id => Type(withActions.Contains(id), propagates: triggers > 0)),
            Components = [.. ids.Select(Component)],

            // Where the system fails with a trigger anyway, the order of failures is of no account.
            Structure = triggers > 0 ? new ParallelBlock([.. unused, known[0]]) : Vote([.. unused]),
            Blocks = named,
            Isolation = isolation,
            Mission = new(random.Next(5) == 0 ? new EmpiricalDuration([4, 9]) : new FixedDuration(8)),
            Objective = Objective.MaxReliability,
        };
    }

    private double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    private Block Vote(Block[] parts) =>
        random.Next(5) switch
        {
            0 => new SeriesBlock(parts),
            1 or 2 => new ParallelBlock(parts),
            _ => new AtLeastBlock(random.Next(1, parts.Length + 1), parts),
        };

    // Most triggers are dependents of the rule before.
    private List<Isolation> Isolation(string[] ids, int count)
    {
        var rules = new List<Isolation>();
        while (rules.Count < count)
        {
            var trigger =
                rules.Count > 0 && random.Next(4) > 0 ? rules[^1].Dependents[0] : ids[random.Next(ids.Length)];
            var others = ids.Where(id => id != trigger && (id != ids[0] || random.Next(4) == 0));
            rules.Add(new(trigger, [.. others.OrderBy(_ => random.Next()).Take(random.Next(1, 3))]));
        }

        return rules;
    }

    private ComponentType Type(bool isRenewable, bool propagates)
    {
        var renew = new MaintenanceAction("renew", random.Next(1, 10), 1) { Effect = new() { Renews = true } };
        return new(Lifetime(), isRenewable ? [renew] : [])
        {
            PropagatedLifetime = propagates && random.Next(4) > 0 ? Lifetime() : null,
        };
    }

    // Whole shapes keep the failure rate of a new component smooth, which the reference's fixed steps need.
    private Lifetime Lifetime() =>
        random.Next(6) switch
        {
            0 => new ExponentialLifetime(Between(20, 80)),
            1 => new PerMissionLifetime(Between(0.7, 1)),
            2 => new JiangLifetime(Between(0.05, 0.3), Between(50, 90), Between(3, 8)),
            _ => new WeibullLifetime(random.Next(2, 5), Between(35, 60)),
        };

    private Component Component(string id) =>
        new(id, id)
        {
            State = new()
            {
                Age = Between(0, 30),
                Working = random.Next(5) > 0,
                HazardFactor = random.Next(3) == 0 ? 1.5 : 1,
            },
        };
}
