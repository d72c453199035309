using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>A change from the base plan, in one stage or in several.</summary>
/// <param name="Signature">Tells apart changes that differ in more than their totals.</param>
/// <param name="Tag">The choice, for a move; the set of moves, for a partial plan.</param>
internal record struct PlanChange(Totals Totals, double Excess, ulong Signature, int Tag);

/// <summary>
/// The moves away from the base plan that have little excess, as bundles in order of their least. Stages with the very
/// same moves are bundled in sizes from which any count of each move can be made up, so that a thousand like stages
/// cost about as much as twenty.
/// </summary>
internal sealed class Moves
{
    private readonly List<PlanChange> moves = [];
    private readonly List<Group> groups = [];
    private readonly Relaxation relaxation;

    /// <param name="room">The most excess that is of interest.</param>
    /// <param name="wanted">About how many moves to list at most.</param>
    /// <param name="signed">Whether moves carry signatures.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Moves(Relaxation relaxation, double room, int wanted, bool signed, SolveEffort effort)
    {
        this.relaxation = relaxation;
        var knapsack = relaxation.Knapsack;
        var counted = Counted(relaxation.Rows);
        var near = Nearest(ref room, wanted);
        Covered = room;
        var next = 0;
        var stage = 0;
        while (next < near.Count)
        {
            while (knapsack.Starts[stage + 1] <= near[next].Choice)
            {
                stage++;
            }

            var first = moves.Count;
            var from = relaxation.Base[stage];
            var hash = 0UL;
            for (; next < near.Count && near[next].Choice < knapsack.Starts[stage + 1]; next++)
            {
                var (choice, excess) = near[next];
                var (cost, load, hazard, deferred) = knapsack[choice] - knapsack[from];
                var signature = signed
                    ? knapsack.Table.Signature(knapsack.Source(choice))
                        - knapsack.Table.Signature(knapsack.Source(from))
                    : 0;
                moves.Add(
                    new(
                        new(
                            (cost * counted.Cost) + 0,
                            (load * counted.Load) + 0,
                            hazard * counted.Hazard,
                            (deferred * counted.Deferred) + 0
                        ),
                        excess,
                        signature,
                        choice
                    )
                );
                hash += Vectors.Hash(
                    BitConverter.DoubleToUInt64Bits(cost + (Math.PI * load) + hazard + (Math.E * deferred)) + signature
                );
            }

            CollectionsMarshal
                .AsSpan(moves)[first..]
                .Sort(
                    static (one, other) =>
                        one.Excess != other.Excess ? one.Excess.CompareTo(other.Excess) : one.Tag - other.Tag
                );
            groups.Add(new(moves[first].Excess, hash, stage, first, moves.Count - first));
        }

        groups.Sort();
        BundleLikeGroups();
        effort.Spend(knapsack.Stages + (knapsack.Count / 12) + (10 * moves.Count));
    }

    /// <summary>Every move with at most this excess is listed.</summary>
    public double Covered { get; }

    public List<Bundle> Bundles { get; } = [];

    /// <summary>The moves of one of a bundle's stages, least excess first.</summary>
    public ReadOnlySpan<PlanChange> Of(Bundle bundle) =>
        CollectionsMarshal.AsSpan(moves).Slice(groups[bundle.FirstGroup].First, groups[bundle.FirstGroup].Count);

    /// <summary>A number for making one of a bundle's moves in all of its stages.</summary>
    public int Name(Bundle bundle, int move) => groups[bundle.FirstGroup].First + move;

    /// <summary>The base plan with the named moves made.</summary>
    public int[] Picks(List<int> names)
    {
        var picks = (int[])relaxation.Base.Clone();
        foreach (var name in names)
        {
            var bundle = BundleOfMove[name];
            foreach (var group in CollectionsMarshal.AsSpan(groups).Slice(bundle.FirstGroup, bundle.Copies))
            {
                picks[group.Stage] = moves[group.First + name - Name(bundle, 0)].Tag;
            }
        }

        return picks;
    }

    private Bundle[] BundleOfMove
    {
        get
        {
            if (field is null)
            {
                field = new Bundle[moves.Count];
                Bundles.ForEach(bundle => Array.Fill(field, bundle, Name(bundle, 0), Of(bundle).Length));
            }

            return field;
        }
    }

    // A total that no row asks for would only keep like partial plans apart.
    private static Totals Counted(Row[] rows)
    {
        var sum = default(Totals);
        foreach (var row in rows)
        {
            sum += row.Weights;
        }

        return new(Math.Sign(sum.Cost), Math.Sign(sum.Load), Math.Sign(sum.Hazard), Math.Sign(sum.Deferred));
    }

    private void BundleLikeGroups()
    {
        var first = 0;
        while (first < groups.Count)
        {
            var end = first + 1;
            while (end < groups.Count && AreAlike(groups[first], groups[end]))
            {
                end++;
            }

            var start = first;
            while (start < end)
            {
                // Some one of the outcomes is taken by at least this share of the stages that are left.
                var copies = (end - start + groups[first].Count) / (groups[first].Count + 1);
                Bundles.Add(new(copies * groups[first].Excess, copies, start));
                start += copies;
            }

            first = end;
        }

        Bundles.Sort();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int Choice, double Excess)> Nearest(ref double room, int wanted)
    {
        var near = new List<(int Choice, double Excess)>();
        var within = new List<int>();
        for (var stage = 0; stage < relaxation.Knapsack.Stages; stage++)
        {
            within.Clear();
            relaxation.ChoicesWithin(stage, room, within);
            foreach (var choice in within)
            {
                if (choice != relaxation.Base[stage])
                {
                    near.Add((choice, relaxation.Excess(stage, choice)));
                }
            }

            while (near.Count > 2 * wanted)
            {
                var count = near.Count;
                var median = Median.Of(near.Count, index => near[index].Excess);
                var removed = near.RemoveAll(move => move.Excess > median);
                room = median;

                // Where most moves tie, halving cannot shorten the list, so it is let grow.
                wanted = removed < count / 4 ? count : wanted;
            }
        }

        return near;
    }

    private bool AreAlike(Group one, Group other)
    {
        var alike = (one.Excess, one.Hash, one.Count) == (other.Excess, other.Hash, other.Count);
        for (var move = 0; alike && move < one.Count; move++)
        {
            alike = moves[one.First + move] with { Tag = 0 } == moves[other.First + move] with { Tag = 0 };
        }

        return alike;
    }

    /// <param name="Excess">The least that a move of the whole bundle has.</param>
    internal readonly record struct Bundle(double Excess, int Copies, int FirstGroup) : IComparable<Bundle>
    {
        public int CompareTo(Bundle other) =>
            Excess != other.Excess ? Excess.CompareTo(other.Excess)
            : Copies != other.Copies ? Copies - other.Copies
            : FirstGroup - other.FirstGroup;
    }

    private readonly record struct Group(double Excess, ulong Hash, int Stage, int First, int Count)
        : IComparable<Group>
    {
        public int CompareTo(Group other) =>
            Excess != other.Excess ? Excess.CompareTo(other.Excess)
            : Hash != other.Hash ? Hash.CompareTo(other.Hash)
            : Stage - other.Stage;
    }
}
