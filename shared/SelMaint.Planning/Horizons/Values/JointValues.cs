using System.Numerics;
using System.Runtime.CompilerServices;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// What a whole system of a few components will cost after this mission, by the state in which it starts it.
/// </summary>
/// <remarks>
/// <para>
/// Method: value iteration on the product of the components' grids, with every plan that meets the limits at every
/// state. Components wear independently, so the expectation is taken one component at a time.
/// </para>
/// <para>
/// Limits: the table grows exponentially, so its grids get coarser as components are added, and from about seven there
/// is none. It is exact only where every state is a node.
/// </para>
/// </remarks>
internal sealed class JointValues
{
    // Pairs of a state and a plan. These take 30 MB while it is solved, and a sweep over them some milliseconds.
    private const double MostPlans = 2_500_000;

    // It stops when every state's value rises by the same to within this share, or after about two seconds. A shorter
    // step keeps a policy that repeats on a fixed cycle from oscillating.
    private const double Settled = 2e-4;
    private const long MostPlansSwept = 600_000_000;
    private const int MostSweeps = 20_000;
    private const double Damping = 0.7;

    private const int FewestFineAges = 24;

    // The most ages of a grid, finest first. With fewer than the last the additive values do better.
    private static readonly int[] Resolutions = [64, 48, 40, 32, 24, 20, 16, 14, 12, 10, 9, 8, 7, 6];

    private readonly ComponentChain[] chains;
    private readonly int ages;
    private readonly Layers layers = new();

    private JointValues(ComponentChain[] chains, int ages)
    {
        this.chains = chains;
        this.ages = ages;
    }

    /// <summary>Whether nothing is interpolated, so that no other policy can do better.</summary>
    public bool IsExact => Array.TrueForAll(chains, chain => chain.Grid.IsLattice);

    /// <summary>Whether its grids are so fine that the additive values are unlikely to do better.</summary>
    public bool IsFine => IsExact || ages >= FewestFineAges;

    public long Size => layers.Size;

    /// <summary>Null if the system is too large.</summary>
    /// <param name="effort">The share of the usual size that the table may have.</param>
    public static JointValues? TrySolve(DesignModel design, double effort, CancellationToken cancellation)
    {
        var mostPlans = effort * MostPlans;
        foreach (var ages in Resolutions)
        {
            // A node has at least one choice, so the chains need not be built to see that they are too large.
            var grids =
                design.Count > 8
                    ? null
                    : Array.ConvertAll(design.Types, type => new StateGrid(type, ages, withConditions: false));
            if (
                grids is null
                || design.TypeNumbers.Aggregate(1.0, (count, type) => count * grids[type].Count) > mostPlans / 2
            )
            {
                continue;
            }

            var byType = design.Types.Zip(grids, (type, grid) => new ComponentChain(type, grid, 1)).ToArray();
            var chains = Array.ConvertAll(design.TypeNumbers, type => byType[type]);
            if (chains.Aggregate(1.0, (count, chain) => count * chain.Choices.Length) <= mostPlans)
            {
                var values = new JointValues(chains, ages);
                values.Solve(new JointPlans(design, chains), design.Later, cancellation);
                return values;
            }
        }

        return null;
    }

    /// <summary>For each offer, the nodes around the state that it leaves, as places in the table.</summary>
    public Corner[][] CornersOf(BreakChoice choice)
    {
        var all = new Corner[choice.OffersOf(chains.Length - 1).End][];
        Span<Corner> corners = stackalloc Corner[StateGrid.MostCorners];
        var stride = 1;
        for (var component = 0; component < chains.Length; component++)
        {
            var grid = chains[component].Grid;
            var (first, end) = choice.OffersOf(component);
            for (var offer = first; offer < end; offer++)
            {
                all[offer] = corners[..grid.Locate(choice.Offers[offer].After, corners)].ToArray();
                foreach (ref var corner in all[offer].AsSpan())
                {
                    corner = corner with { Node = stride * corner.Node };
                }
            }

            stride *= grid.Count;
        }

        return all;
    }

    /// <summary>The value of the state that the picks leave.</summary>
    public double Of(BreakChoice choice, Corner[][] corners, int later)
    {
        var table = layers.For(later);
        var terms = 0;
        var value = Sum(chains.Length - 1, 0);
        choice.Effort.Spend(terms / 3);
        return value;

        double Sum(int component, int place)
        {
            var sum = 0.0;
            foreach (var (node, weight) in corners[choice.Picks[component]])
            {
                sum += weight * (component == 0 ? table[place + node] : Sum(component - 1, place + node));
                terms++;
            }

            return sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> sum, ReadOnlySpan<double> row, double weight)
    {
        var index = 0;
        for (; index <= sum.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            (new Vector<double>(sum[index..]) + (weight * new Vector<double>(row[index..]))).CopyTo(sum[index..]);
        }

        for (; index < sum.Length; index++)
        {
            sum[index] += weight * row[index];
        }
    }

    private void Solve(JointPlans plans, int later, CancellationToken cancellation)
    {
        var atBreak = new double[plans.States];
        var room = chains.Aggregate(1, (count, chain) => count * chain.Outsets.Length);
        double[][] buffers = [new double[room], new double[room]];
        var damping = later == Layers.Endless ? Damping : 1;
        var affordable = (int)Math.Clamp(MostPlansSwept / (plans.Count + (3L * room)), Layers.MostMissions, MostSweeps);
        var sweeps = Math.Min(later, affordable);
        var atOutset = Expected(atBreak, buffers, toNodes: false);
        for (var sweep = 1; sweep <= sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (least, most) = plans.Sweep(atOutset, atBreak, damping);
            if (sweep == sweeps || (later >= Layers.MostMissions && most - least <= Settled * Math.Abs(most)))
            {
                break;
            }

            if (Layers.IsKept(sweep, later))
            {
                Keep(sweep);
            }

            atOutset = Expected(atBreak, buffers, toNodes: false);
        }

        Keep(later);

        void Keep(int following) =>
            layers.Add(
                following,
                Array.ConvertAll(Expected(atBreak, buffers, toNodes: true)[..atBreak.Length], value => (float)value)
            );
    }

    // The expected value at the next break for every combination of outsets, or only for those that are nodes. The
    // first component's index runs fastest, so the largest tables are summed in long rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Expected(double[] atBreak, double[][] buffers, bool toNodes)
    {
        var source = atBreak;
        var inner = 1;
        var outer = atBreak.Length;
        foreach (var (component, chain) in chains.Index())
        {
            var target = buffers[component % 2];
            var nodes = chain.Grid.Count;
            var outsets = toNodes ? nodes : chain.Outsets.Length;
            outer /= nodes;
            Array.Clear(target, 0, inner * outsets * outer);
            for (var block = 0; block < outer; block++)
            {
                for (var outset = 0; outset < outsets; outset++)
                {
                    var sum = target.AsSpan(((block * outsets) + outset) * inner, inner);
                    foreach (var (node, weight) in chain.Step.From(outset))
                    {
                        AddScaled(sum, source.AsSpan(((block * nodes) + node) * inner, inner), weight);
                    }
                }
            }

            source = target;
            inner *= outsets;
        }

        return source;
    }
}
