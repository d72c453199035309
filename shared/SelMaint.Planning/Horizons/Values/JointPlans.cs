using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// For every state of a small system, the plans that meet all limits: where each leads, and what it costs with the
/// risk of the mission. A state with none has the most reliable work that fits.
/// </summary>
internal sealed class JointPlans
{
    private readonly DesignModel design;
    private readonly ComponentChain[] chains;
    private readonly double[] hazards;
    private readonly int[] firsts;
    private readonly List<(int Outset, float Cost)> plans = [];
    private readonly int[] nodes;

    // Of the state that is being listed: the best of the plans that break a limit.
    private (bool IsTooMuch, double Hazard, double Cost, int Outset) fallback;

    public JointPlans(DesignModel design, ComponentChain[] chains)
    {
        this.design = design;
        this.chains = chains;
        States = chains.Aggregate(1, (count, chain) => count * chain.Grid.Count);
        hazards = new double[chains.Aggregate(1, (count, chain) => count * chain.Outsets.Length)];
        firsts = new int[States + 1];
        nodes = new int[chains.Length];
        var stages = new StageHazards(design, new SolveEffort(default));
        ValueOutsets(stages, chains.Length - 1, 0, 0);
        for (var state = 0; state < States; state++)
        {
            var rest = state;
            for (var component = 0; component < chains.Length; component++)
            {
                (rest, nodes[component]) = Math.DivRem(rest, chains[component].Grid.Count);
            }

            fallback = (true, double.PositiveInfinity, double.PositiveInfinity, 0);
            List(chains.Length - 1, 0, price: 0, load: 0, longest: -1);
            if (plans.Count == firsts[state])
            {
                plans.Add((fallback.Outset, (float)(fallback.Cost + design.NoPlanPenalty)));
            }

            firsts[state + 1] = plans.Count;
        }
    }

    public int States { get; }

    public int Count => plans.Count;

    /// <summary>Moves each state's value towards that of its best plan, less the rise of the first state's.</summary>
    /// <returns>The least and the most that any would rise.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Least, double Most) Sweep(double[] atOutset, double[] atBreak, double damping)
    {
        var all = CollectionsMarshal.AsSpan(plans);
        var least = double.PositiveInfinity;
        var most = double.NegativeInfinity;
        var gain = 0.0;
        for (var state = 0; state < atBreak.Length; state++)
        {
            var best = double.PositiveInfinity;
            foreach (var (outset, cost) in all[firsts[state]..firsts[state + 1]])
            {
                best = double.MinNative(best, cost + atOutset[outset]);
            }

            var rise = best - atBreak[state];
            gain = state == 0 ? rise : gain;
            least = double.MinNative(least, rise);
            most = double.MaxNative(most, rise);
            atBreak[state] += damping * (rise - gain);
        }

        return (least, most);
    }

    // A system with a stage that is down gets an infinite hazard.
    private void ValueOutsets(StageHazards stages, int component, int place, double fatal)
    {
        var outsets = chains[component].Outsets;
        for (var outset = 0; outset < outsets.Length; outset++)
        {
            stages.Set(component, outsets[outset].Works);
            var hazard = fatal + outsets[outset].Fatal;
            if (component > 0)
            {
                ValueOutsets(stages, component - 1, (place * outsets.Length) + outset, hazard);
                continue;
            }

            for (var stage = 0; stage < stages.Hazards.Length; stage++)
            {
                hazard += stages.Evaluate(stage) is < StageHazards.Down and var own ? own : double.PositiveInfinity;
            }

            hazards[(place * outsets.Length) + outset] = design.HazardScale * hazard;
        }
    }

    /// <param name="longest">Negative while there is no work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(int component, int outset, double price, double load, double longest)
    {
        if (component < 0)
        {
            Add(outset, price, load, longest);
            return;
        }

        var chain = chains[component];
        var node = nodes[component];
        foreach (var choice in chain.Choices.AsSpan(chain.FirstChoices[node]..chain.FirstChoices[node + 1]))
        {
            List(
                component - 1,
                (outset * chain.Outsets.Length) + choice.Outset,
                price + choice.Price,
                load + choice.Load,
                choice.IsWork ? Math.Max(longest, choice.Duration) : longest
            );
        }
    }

    private void Add(int outset, double price, double load, double longest)
    {
        var room = design.Room;
        var hazard = hazards[outset];
        var outlay = longest < 0 ? 0 : room.Setup + price + room.CrewCost(load, longest);
        var fits = double.IsFinite(outlay) && outlay <= room.Budget;
        var risk = design.FailureCost > 0 ? design.FailureCost * Precision.Failure(hazard) : 0;
        if (fits && double.IsFinite(hazard) && hazard <= design.MostHazard)
        {
            plans.Add((outset, (float)(outlay + risk)));
            return;
        }

        var candidate = (!fits, hazard, (fits ? outlay : room.Setup + price) + risk, outset);
        fallback = candidate.CompareTo(fallback) < 0 ? candidate : fallback;
    }
}
