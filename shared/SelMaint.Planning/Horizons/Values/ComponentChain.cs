using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// One type's life as a Markov decision process on a grid. At a break a node has choices, each of which leads to an
/// outset: the state in which the component starts the mission. The first outsets are the nodes themselves.
/// </summary>
internal sealed class ComponentChain
{
    private readonly TypeModel type;

    /// <param name="missionsPerStep">Lives of very many missions are followed in longer steps.</param>
    public ComponentChain(TypeModel type, StateGrid grid, int missionsPerStep)
    {
        this.type = type;
        Grid = grid;
        MissionsPerStep = missionsPerStep;
        var offers = new Offer[1 + type.Actions.Length];
        var outsets = new List<Offer>();
        var numbers = new Dictionary<Part, int>();
        var choices = new List<Choice>();
        for (var node = 0; node < grid.Count; node++)
        {
            type.LeaveAlone(grid.PartAt(node), isExact: false, ref offers[0]);
            outsets.Add(offers[0]);
            numbers.TryAdd(KeyOf(offers[0].After), node);
        }

        FirstChoices = new int[grid.Count + 1];
        for (var node = 0; node < grid.Count; node++)
        {
            var count = type.Offers(outsets[node].After, alert: null, real: null, offers);
            var mayRenew = offers.Take(count).Any(offer => offer.Action is { Renews: true });
            foreach (var offer in offers.AsSpan(0, count))
            {
                // At the end of the axis, work that wears would seem to wear no more.
                if (
                    mayRenew
                    && grid.IsLastFactor(outsets[node].After.Factor)
                    && offer.After.Factor > outsets[node].After.Factor
                )
                {
                    continue;
                }

                if (offer.Action is not null && numbers.TryAdd(KeyOf(offer.After), outsets.Count))
                {
                    outsets.Add(offer);
                }

                var outset = offer.Action is null ? node : numbers[KeyOf(offer.After)];
                choices.Add(new(outset, offer.Action is not null, offer.Price, offer.Load, offer.Duration));
            }

            if (count == 0)
            {
                choices.Add(new(node, IsWork: false, 0, 0, 0));
            }

            FirstChoices[node + 1] = choices.Count;
        }

        Choices = [.. choices];
        Outsets =
        [
            .. outsets.Select(offer => new Outset(
                offer.After.Working,
                offer.Works,
                offer.Fatal,
                Fails(offer.After, missionsPerStep)
            )),
        ];
        Step = TransitionsOver(outsets, missionsPerStep);
        Mission = missionsPerStep == 1 ? Step : TransitionsOver(outsets[..grid.Count], 1);
    }

    /// <summary>In missions.</summary>
    public double Life => type.OldAge / type.Mission.Mean;

    public StateGrid Grid { get; }

    public int MissionsPerStep { get; }

    /// <summary>Where each node's choices begin. Leaving it alone comes first.</summary>
    public int[] FirstChoices { get; }

    public Choice[] Choices { get; }

    public Outset[] Outsets { get; }

    /// <summary>From each outset to the nodes one step later.</summary>
    public Transitions Step { get; }

    /// <summary>From each node, as an outset, to the nodes one mission later.</summary>
    public Transitions Mission { get; }

    // States without hard limits share one empty array, and so compare equal. Of a type that never keeps an age, or has
    // no lists of factors, states that differ only in those are alike too.
    private Part KeyOf(Part part) =>
        part with
        {
            Used = part.Used.Length == 0 ? [] : part.Used,
            Kept = Grid.HasKeptAge ? part.Kept : 0,
            Cycle = Math.Min(part.Cycle, Grid.LastCycle),
        };

    private double Fails(Part part, int missions) =>
        part.Working
            ? Precision.Failure(
                missions * type.Hazard(part with { Age = part.Age + ((missions - 1) * type.Mission.Mean / 2) })
            )
            : 1;

    private Transitions TransitionsOver(List<Offer> outsets, int missions)
    {
        var firsts = new int[outsets.Count + 1];
        var entries = new List<Corner>();
        var corners = new Corner[StateGrid.MostCorners];
        var usage = missions * type.Mission.Mean;
        for (var outset = 0; outset < outsets.Count; outset++)
        {
            var part = outsets[outset].After;
            var fails = Fails(part, missions);
            Add(part, usage, 1 - fails);

            // A failure comes halfway, on average.
            Add(part with { Working = false }, part.Working ? usage / 2 : 0, fails);
            firsts[outset + 1] = entries.Count;
        }

        return new(firsts, [.. entries]);

        void Add(Part part, double run, double chance)
        {
            type.Run(ref part, run, missions * type.Mission.Days);
            foreach (var corner in corners.AsSpan(0, chance > 0 ? Grid.Locate(part, corners) : 0))
            {
                entries.Add(corner with { Weight = chance * corner.Weight });
            }
        }
    }

    internal readonly record struct Choice(int Outset, bool IsWork, double Price, double Load, double Duration);

    /// <param name="Works">With <paramref name="Fatal"/>, as an <see cref="Offer"/> has it.</param>
    /// <param name="Fails">The chance of being failed after a step.</param>
    internal readonly record struct Outset(bool IsWorking, double Works, double Fatal, double Fails);

    /// <summary>A sparse matrix of chances, row by row.</summary>
    internal readonly record struct Transitions(int[] Firsts, Corner[] Entries)
    {
        public ReadOnlySpan<Corner> From(int row) => Entries.AsSpan(Firsts[row], Firsts[row + 1] - Firsts[row]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Expected(int row, double[] values)
        {
            var sum = 0.0;
            foreach (var (node, weight) in From(row))
            {
                sum += weight * values[node];
            }

            return sum;
        }
    }
}
