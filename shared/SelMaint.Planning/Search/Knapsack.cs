using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// The choices of a table that are still in question. A stage with one left is settled, and counts only in the totals.
/// </summary>
internal sealed class Knapsack
{
    private readonly double[] costs;
    private readonly double[] loads;
    private readonly double[] hazards;
    private readonly double[]? deferred;
    private readonly int[]? sources;
    private readonly Settlement? settled;
    private readonly Totals settledTotals;

    /// <summary>All of a table, in which no stage is empty.</summary>
    public Knapsack(StageTable table)
        : this(table, table.Starts, table.Costs, table.Loads, HazardsOf(table), table.Deferred, null, null, default) { }

    private Knapsack(
        StageTable table,
        int[] starts,
        double[] costs,
        double[] loads,
        double[] hazards,
        double[]? deferred,
        int[]? sources,
        Settlement? settled,
        Totals totals
    )
    {
        Table = table;
        Starts = starts;
        this.sources = sources;
        this.costs = costs;
        this.loads = loads;
        this.hazards = hazards;
        this.deferred = deferred;
        this.settled = settled;
        settledTotals = totals;
        StageLeast = new Totals[Stages];
        (Least, Most, Widest) = Ranges();
    }

    public StageTable Table { get; }

    public int[] Starts { get; }

    public int Stages => Starts.Length - 1;

    public int Count => Starts[^1];

    public Totals[] StageLeast { get; }

    /// <summary>The least that each total can be by itself.</summary>
    public Totals Least { get; }

    public Totals Most { get; }

    /// <summary>The most that each total can vary within one stage.</summary>
    public Totals Widest { get; }

    /// <summary>The settled stages' hazard at each mission length.</summary>
    public double[] SettledHazards => settled?.Hazards ?? new double[Table.Nodes];

    public Totals this[int choice]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(costs[choice], loads[choice], hazards[choice], deferred is null ? 0 : deferred[choice]);
    }

    /// <summary>A choice's number in the table.</summary>
    public int Source(int choice) => sources is null ? choice : sources[choice];

    public Totals Sum(int[] picks)
    {
        var sum = settledTotals;
        foreach (var pick in picks)
        {
            sum += this[pick];
        }

        return sum;
    }

    /// <summary>The table's choices for all stages, given picks for the open ones.</summary>
    public int[] Plan(int[] picks)
    {
        var plan = new int[Table.Stages];
        var count = picks.Length;
        for (var stage = 0; stage < picks.Length; stage++)
        {
            plan[stage] = Source(picks[stage]);
        }

        for (var part = settled; part is not null; part = part.Earlier)
        {
            part.Choices.CopyTo(plan, count);
            count += part.Choices.Length;
        }

        return plan;
    }

    /// <summary>
    /// Picks in each stage the first choice whose weighted totals are least. The search spends much of its time here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Totals Cheapest(Totals weights, int[] picks)
    {
        if (weights.Deferred != 0)
        {
            return CheapestByAllTotals(weights, picks);
        }

        var byCost = Vector256.Create(weights.Cost);
        var byLoad = Vector256.Create(weights.Load);
        var byHazard = Vector256.Create(weights.Hazard);
        var infinity = Vector256.Create(double.PositiveInfinity);
        var four = Vector256.Create(4.0);
        ref var cost = ref costs[0];
        ref var load = ref loads[0];
        ref var hazard = ref hazards[0];
        for (var stage = 0; stage < picks.Length; stage++)
        {
            var start = Starts[stage];
            var end = Starts[stage + 1];
            var places = Vector256.Create((double)start) + Vector256<double>.Indices;
            var ends = Vector256.Create((double)end);
            var least = infinity;
            var where = places;
            for (var choice = (nuint)start; choice < (nuint)end; choice += 4, places += four)
            {
                // The arrays are padded, so the last load stays within them.
                var values =
                    (byCost * Vector256.LoadUnsafe(ref cost, choice))
                    + (byLoad * Vector256.LoadUnsafe(ref load, choice))
                    + (byHazard * Vector256.LoadUnsafe(ref hazard, choice));
                values = Vector256.ConditionalSelect(Vector256.LessThan(places, ends), values, infinity);
                where = Vector256.ConditionalSelect(Vector256.LessThan(values, least), places, where);
                least = Vector256.MinNative(least, values);
            }

            picks[stage] = (int)
                Vectors
                    .Least(Vector256.ConditionalSelect(Vector256.Equals(least, Vectors.Least(least)), where, ends))
                    .ToScalar();
        }

        return Sum(picks);
    }

    /// <summary>Lists the choices of a stage whose weighted totals are at most <paramref name="most"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Near(int stage, Totals weights, double most, List<int> into)
    {
        var byCost = Vector256.Create(weights.Cost);
        var byLoad = Vector256.Create(weights.Load);
        var byHazard = Vector256.Create(weights.Hazard);
        var end = Starts[stage + 1];
        for (var choice = Starts[stage]; choice < end; choice += 4)
        {
            var values =
                (byCost * Vector256.Create(costs, choice))
                + (byLoad * Vector256.Create(loads, choice))
                + (byHazard * Vector256.Create(hazards, choice));
            if (deferred is not null)
            {
                values += weights.Deferred * Vector256.Create(deferred, choice);
            }

            var hits =
                Vector256.LessThanOrEqual(values, Vector256.Create(most)).ExtractMostSignificantBits()
                & ~(~0u << Math.Min(4, end - choice));
            for (; hits != 0; hits &= hits - 1)
            {
                into.Add(choice + (int)uint.TrailingZeroCount(hits));
            }
        }
    }

    /// <summary>
    /// The knapsack of only these choices, which are in rising order. Null if that leaves a stage empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Knapsack? Keep(List<int> choices)
    {
        var starts = new List<int> { 0 };
        var open = new List<int>();
        var newlySettled = new List<int>();
        var totals = settledTotals;
        var next = 0;
        for (var stage = 0; stage < Stages; stage++)
        {
            var first = next;
            for (; next < choices.Count && choices[next] < Starts[stage + 1]; next++)
            {
                open.Add(choices[next]);
            }

            if (next == first)
            {
                return null;
            }

            if (next == first + 1)
            {
                open.RemoveAt(open.Count - 1);
                newlySettled.Add(Source(choices[first]));
                totals += this[choices[first]];
            }
            else
            {
                starts.Add(open.Count);
            }
        }

        var room = open.Count + Vectors.Padding;
        var keptCosts = new double[room];
        var keptLoads = new double[room];
        var keptHazards = new double[room];
        var keptDeferred = deferred is null ? null : new double[room];
        var keptSources = new int[open.Count];
        for (var index = 0; index < open.Count; index++)
        {
            var choice = open[index];
            keptCosts[index] = costs[choice];
            keptLoads[index] = loads[choice];
            keptHazards[index] = hazards[choice];
            keptDeferred?[index] = deferred![choice];
            keptSources[index] = Source(choice);
        }

        int[] added = [.. newlySettled];
        var settlement = new Settlement(added, settled, Table.HazardsOf(added, SettledHazards));
        return new(
            Table,
            [.. starts],
            keptCosts,
            keptLoads,
            keptHazards,
            keptDeferred,
            keptSources,
            settlement,
            totals
        );
    }

    /// <summary>The same choices, each with the one hazard that a tangent gives it.</summary>
    public Knapsack Under(HazardTangent tangent)
    {
        var linear = new double[Count + Vectors.Padding];
        for (var choice = 0; choice < Count; choice++)
        {
            linear[choice] = tangent.Weigh(Table.HazardsOf(Source(choice)));
        }

        return WithHazards(linear, tangent.Weigh(SettledHazards));
    }

    /// <summary>The same choices with other hazards, whose array is padded.</summary>
    public Knapsack WithHazards(double[] others, double ofSettled) =>
        new(Table, Starts, costs, loads, others, deferred, sources, settled, settledTotals with { Hazard = ofSettled });

    /// <summary>The table's hazard for each choice at the first mission length, in a padded array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TableHazards()
    {
        var own = new double[Count + Vectors.Padding];
        var all = Table.Hazards;
        var lengths = Table.Nodes;
        for (var choice = 0; choice < Count; choice++)
        {
            own[choice] = all[Source(choice) * lengths];
        }

        return own;
    }

    public void AddSettledUnitHazards(int length, double[] sums)
    {
        for (var part = settled; part is not null; part = part.Earlier)
        {
            Table.AddUnitHazards(part.Choices, length, sums);
        }
    }

    // Over several mission lengths they are 0 until the knapsack is put under a tangent.
    private static double[] HazardsOf(StageTable table) =>
        table.Nodes == 1 ? table.Hazards : new double[table.Count + Vectors.Padding];

    // Few searches put a price on deferred alerts, so the vectorised loop is spared a fourth total.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Totals CheapestByAllTotals(Totals weights, int[] picks)
    {
        for (var stage = 0; stage < picks.Length; stage++)
        {
            var least = double.PositiveInfinity;
            picks[stage] = Starts[stage];
            for (var choice = Starts[stage]; choice < Starts[stage + 1]; choice++)
            {
                var value = weights.Dot(this[choice]);
                if (value < least)
                {
                    least = value;
                    picks[stage] = choice;
                }
            }
        }

        return Sum(picks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Totals Least, Totals Most, Totals Widest) Ranges()
    {
        var least = settledTotals;
        var most = settledTotals;
        var widest = default(Totals);
        for (var stage = 0; stage < Stages; stage++)
        {
            // A stage's choices are in order of cost.
            var start = Starts[stage];
            var end = Starts[stage + 1];
            var load = Vectors.Range(loads, start, end);
            var hazard = Vectors.Range(hazards, start, end);
            var alerts = deferred is null ? default : Vectors.Range(deferred, start, end);
            var low = new Totals(costs[start], load.Least, hazard.Least, alerts.Least);
            var high = new Totals(costs[end - 1], load.Most, hazard.Most, alerts.Most);
            StageLeast[stage] = low;
            least += low;
            most += high;
            widest = Totals.Max(widest, high - low);
        }

        return (least, most, widest);
    }

    private sealed record Settlement(int[] Choices, Settlement? Earlier, double[] Hazards);
}
