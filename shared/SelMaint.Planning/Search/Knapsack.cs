using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>The choices of a table that are still in question. A stage with one left is settled, and counts only in the totals.</summary>
internal sealed class Knapsack
{
    private readonly double[] costs;
    private readonly double[] loads;
    private readonly double[] hazards;
    private readonly int[]? sources;
    private readonly Settlement? settled;
    private readonly Totals settledTotals;

    /// <summary>All of a table, in which no stage is empty.</summary>
    public Knapsack(StageTable table)
        : this(table, table.Starts, table.Costs, table.Loads, HazardsOf(table), sources: null, settled: null, totals: default)
    {
    }

    private Knapsack(
        StageTable table, int[] starts, double[] costs, double[] loads, double[] hazards, int[]? sources, Settlement? settled, Totals totals)
    {
        (Table, Starts, this.sources) = (table, starts, sources);
        (this.costs, this.loads, this.hazards) = (costs, loads, hazards);
        (this.settled, settledTotals) = (settled, totals);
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
        get => new(costs[choice], loads[choice], hazards[choice]);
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
        var (plan, count) = (new int[Table.Stages], picks.Length);
        for (var stage = 0; stage < picks.Length; stage++)
        {
            plan[stage] = Source(picks[stage]);
        }

        for (var part = settled; part is not null; count += part.Choices.Length, part = part.Earlier)
        {
            part.Choices.CopyTo(plan, count);
        }

        return plan;
    }

    /// <summary>Picks in each stage the first choice whose weighted totals are least. The search spends much of its time here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Totals Cheapest(Totals weights, int[] picks)
    {
        var (byCost, byLoad, byHazard) = (Vector256.Create(weights.Cost), Vector256.Create(weights.Load), Vector256.Create(weights.Hazard));
        var (infinity, four) = (Vector256.Create(double.PositiveInfinity), Vector256.Create(4.0));
        ref double cost = ref costs[0], load = ref loads[0], hazard = ref hazards[0];
        for (var stage = 0; stage < picks.Length; stage++)
        {
            var (start, end) = (Starts[stage], Starts[stage + 1]);
            var (places, ends) = (Vector256.Create((double)start) + Vector256<double>.Indices, Vector256.Create((double)end));
            var (least, where) = (infinity, places);
            for (var choice = (nuint)start; choice < (nuint)end; choice += 4, places += four)
            {
                // The arrays are padded, so the last load stays within them.
                var values = (byCost * Vector256.LoadUnsafe(ref cost, choice)) + (byLoad * Vector256.LoadUnsafe(ref load, choice))
                    + (byHazard * Vector256.LoadUnsafe(ref hazard, choice));
                values = Vector256.ConditionalSelect(Vector256.LessThan(places, ends), values, infinity);
                where = Vector256.ConditionalSelect(Vector256.LessThan(values, least), places, where);
                least = Vector256.MinNative(least, values);
            }

            picks[stage] = (int)Vectors.Least(Vector256.ConditionalSelect(Vector256.Equals(least, Vectors.Least(least)), where, ends)).ToScalar();
        }

        return Sum(picks);
    }

    /// <summary>Lists the choices of a stage whose weighted totals are at most <paramref name="most"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Near(int stage, Totals weights, double most, List<int> into)
    {
        var (byCost, byLoad, byHazard) = (Vector256.Create(weights.Cost), Vector256.Create(weights.Load), Vector256.Create(weights.Hazard));
        for (var (choice, end) = (Starts[stage], Starts[stage + 1]); choice < end; choice += 4)
        {
            var values = (byCost * Vector256.Create(costs, choice))
                + (byLoad * Vector256.Create(loads, choice)) + (byHazard * Vector256.Create(hazards, choice));
            var hits = Vector256.LessThanOrEqual(values, Vector256.Create(most)).ExtractMostSignificantBits() & ~(~0u << Math.Min(4, end - choice));
            for (; hits != 0; hits &= hits - 1)
            {
                into.Add(choice + (int)uint.TrailingZeroCount(hits));
            }
        }
    }

    /// <summary>The knapsack of only these choices, which are in rising order. Null if that leaves a stage empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Knapsack? Keep(List<int> choices)
    {
        var (starts, open, newlySettled, totals) = (new List<int> { 0 }, new List<int>(), new List<int>(), settledTotals);
        for (var (stage, next) = (0, 0); stage < Stages; stage++)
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
        var (keptCosts, keptLoads, keptHazards, keptSources) = (new double[room], new double[room], new double[room], new int[open.Count]);
        for (var index = 0; index < open.Count; index++)
        {
            (keptCosts[index], keptLoads[index], keptHazards[index]) = this[open[index]];
            keptSources[index] = Source(open[index]);
        }

        int[] added = [.. newlySettled];
        var settlement = new Settlement(added, settled, Table.HazardsOf(added, SettledHazards));
        return new(Table, [.. starts], keptCosts, keptLoads, keptHazards, keptSources, settlement, totals);
    }

    /// <summary>The same choices, each with the one hazard that a tangent gives it.</summary>
    public Knapsack Under(Tangent tangent)
    {
        var linear = new double[Count + Vectors.Padding];
        for (var choice = 0; choice < Count; choice++)
        {
            linear[choice] = tangent.Weigh(Table.HazardsOf(Source(choice)));
        }

        return new(Table, Starts, costs, loads, linear, sources, settled, settledTotals with { Hazard = tangent.Weigh(SettledHazards) });
    }

    // Over several mission lengths they are 0 until the knapsack is put under a tangent.
    private static double[] HazardsOf(StageTable table) => table.Nodes == 1 ? table.Hazards : new double[table.Count + Vectors.Padding];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Totals Least, Totals Most, Totals Widest) Ranges()
    {
        var (least, most, widest) = (settledTotals, settledTotals, default(Totals));
        for (var stage = 0; stage < Stages; stage++)
        {
            // A stage's choices are in order of cost.
            var (start, end) = (Starts[stage], Starts[stage + 1]);
            var (load, hazard) = (Vectors.Range(loads, start, end), Vectors.Range(hazards, start, end));
            var (low, high) = (StageLeast[stage] = new(costs[start], load.Least, hazard.Least), new Totals(costs[end - 1], load.Most, hazard.Most));
            (least, most, widest) = (least + low, most + high, Totals.Max(widest, high - low));
        }

        return (least, most, widest);
    }

    private sealed record Settlement(int[] Choices, Settlement? Earlier, double[] Hazards);
}
