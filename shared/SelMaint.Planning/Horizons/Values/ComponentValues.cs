using System.Runtime.CompilerServices;

namespace SelMaint.Planning.Horizons;

/// <summary>What the rest of the system charges one component, so that it can be planned by itself.</summary>
/// <param name="Failure">For failing in a mission.</param>
/// <param name="Downtime">For each mission that it starts failed. Infinite if it may not.</param>
/// <param name="VisitChance">That there is a visit at a break anyway.</param>
/// <param name="OwnVisit">For work at any other break.</param>
/// <param name="Time">For each unit of load.</param>
internal readonly record struct Charges(
    double Failure,
    double Downtime,
    double VisitChance,
    double OwnVisit,
    double Time
);

/// <summary>
/// What one component will cost after this mission, by the state in which it starts it and relative to a new one: the
/// solution of its <see cref="ComponentChain"/> under some <see cref="Charges"/>, by value iteration.
/// </summary>
internal sealed class ComponentValues
{
    // In the long run it stops when every node's value rises by the same to within this share, or after so many
    // sweeps, which are some lives. A shorter step keeps a chain that renews on a fixed cycle from oscillating.
    private const double Settled = 0.003;
    private const int MostSweeps = 300;
    private const double Damping = 0.85;

    // In the long run, costs fade over this many lives, or missions if that is more. Without it, where a hazard falls
    // for ever, a saving that is hundreds of lives away would outweigh all else.
    private const double LivesOfForesight = 3;
    private const double LeastForesight = 150;

    private readonly ComponentChain chain;
    private readonly double discount;
    private readonly double[] atBreak;
    private readonly Layers layers = new();

    /// <param name="later">The most missions that follow the next one.</param>
    /// <param name="like">A solution for the same type to start from, in the long run.</param>
    public ComponentValues(ComponentChain chain, Charges charges, int later, ComponentValues? like = null)
    {
        this.chain = chain;
        Charges = charges;
        var isEndless = later == Layers.Endless;
        discount =
            later < Layers.MostMissions
                ? 1
                : Math.Exp(-chain.MissionsPerStep / Math.Max(LeastForesight, LivesOfForesight * chain.Life));
        atBreak = isEndless && like is not null ? like.AtBreakOn(chain.Grid) : new double[chain.Grid.Count];
        var fromOutset = new double[chain.Outsets.Length];
        var sweeps = (int)Math.Min(MostSweeps, Math.Ceiling((double)later / chain.MissionsPerStep));
        for (var sweep = 1; sweep <= sweeps; sweep++)
        {
            var spread = Sweep(fromOutset, isEndless ? Damping : 1);
            Steps += (chain.Step.Entries.Length + (2 * chain.Choices.Length)) / 8;
            if (later >= Layers.MostMissions && spread <= Settled * Math.Abs(CostPerMission * chain.MissionsPerStep))
            {
                break;
            }

            if (sweep < sweeps && Layers.IsKept(sweep, later))
            {
                Keep(sweep);
            }
        }

        Keep(later);
    }

    public Charges Charges { get; }

    /// <summary>In the long run, with the charges.</summary>
    public double CostPerMission { get; private set; }

    /// <summary>The work that it took, in steps of about 10 ns.</summary>
    public long Steps { get; }

    public long Size => layers.Size;

    public StateGrid Grid => chain.Grid;

    /// <param name="corners">Room for <see cref="StateGrid.MostCorners"/>.</param>
    public double Of(in Part part, int later, Span<Corner> corners)
    {
        var table = layers.For(later);
        var value = 0.0;
        foreach (var (node, weight) in corners[..chain.Grid.Locate(part, corners)])
        {
            value += weight * table[node];
        }

        return value;
    }

    private double[] AtBreakOn(StateGrid grid)
    {
        if (grid == Grid)
        {
            return [.. atBreak];
        }

        var corners = new Corner[StateGrid.MostCorners];
        return
        [
            .. Enumerable
                .Range(0, grid.Count)
                .Select(node =>
                    corners
                        .Take(Grid.Locate(grid.PartAt(node), corners))
                        .Sum(corner => corner.Weight * atBreak[corner.Node])
                ),
        ];
    }

    private void Keep(int later)
    {
        var table = new float[atBreak.Length];
        for (var node = 0; node < table.Length; node++)
        {
            table[node] = (float)chain.Mission.Expected(node, atBreak);
        }

        layers.Add(later, table);
    }

    /// <returns>How far apart the nodes' rises in value are.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sweep(double[] fromOutset, double damping)
    {
        var outsets = chain.Outsets;
        var downtime = chain.MissionsPerStep * Charges.Downtime;
        for (var outset = 0; outset < outsets.Length; outset++)
        {
            var charge = outsets[outset].IsWorking ? Charges.Failure * outsets[outset].Fails : downtime;
            fromOutset[outset] = charge + (discount * chain.Step.Expected(outset, atBreak));
        }

        var noVisit = Math.Pow(1 - Charges.VisitChance, chain.MissionsPerStep);
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        var gain = Backup(chain.Grid.New, fromOutset, noVisit) - atBreak[chain.Grid.New];
        for (var node = 0; node < atBreak.Length; node++)
        {
            var rise = Backup(node, fromOutset, noVisit) - atBreak[node];
            least = double.MinNative(least, rise);
            most = double.MaxNative(most, rise);
            atBreak[node] += damping * (rise - gain);
        }

        CostPerMission = gain / chain.MissionsPerStep;
        return most - least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Backup(int node, double[] fromOutset, double noVisit)
    {
        var alone = double.PositiveInfinity;
        var worked = double.PositiveInfinity;
        for (var index = chain.FirstChoices[node]; index < chain.FirstChoices[node + 1]; index++)
        {
            ref readonly var choice = ref chain.Choices[index];
            var value = choice.Price + (Charges.Time * choice.Load) + fromOutset[choice.Outset];
            alone = choice.IsWork ? alone : value;
            worked = choice.IsWork ? double.MinNative(worked, value) : worked;
        }

        // A failed component that nothing can repair stays down, whatever that is charged.
        if (double.IsInfinity(alone) && double.IsInfinity(worked))
        {
            return (chain.MissionsPerStep * Charges.Failure) + chain.Step.Expected(node, atBreak);
        }

        var atVisit = double.MinNative(alone, worked);
        return atVisit + (noVisit * (double.MinNative(alone, worked + Charges.OwnVisit) - atVisit));
    }
}
