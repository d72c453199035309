using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Local;

/// <summary>
/// A plan's hazard, and what each single change of an option would do to it, without listing anything.
/// </summary>
/// <remarks>
/// <para>
/// Method: the system's reliability is linear in each component's, so one pass for all importances gives the effect of
/// every single change. A plan is given as picks, an option for each component.
/// </para>
/// <para>
/// Limits: a random mission is taken at only a few lengths, and a trigger is taken to isolate no propagated failure.
/// The hazard is then a guide, and <see cref="ExactHazard"/> has the last word.
/// </para>
/// </remarks>
internal sealed class ImportanceModel
{
    // The ranking of options changes little with the mission's length, and each length costs a pass.
    private const int MostLengths = 3;

    // Beyond this a hazard's reliability nears the end of a double's range.
    private const double MostExactHazard = 600;

    private readonly SearchSpace space;
    private readonly RiskCircuit circuit;
    private readonly DurationQuadrature rule;
    private readonly bool[] propagates;
    private readonly Chances[][] optionChances;
    private readonly double[][]? optionFatal;
    private readonly Chances[][] slots;
    private readonly double[] importances;
    private readonly double[] hazards;
    private readonly int[] componentOf;
    private bool hasCompetition;
    private ChoiceBuilder? exact;

    public ImportanceModel(SearchSpace space)
    {
        this.space = space;
        propagates = new bool[space.Options.Components];
        circuit = new RiskCircuit(space.Stages, propagates.Length, InputOf, space.Effort);
        (rule, var nodes) = FewLengths(space.Rule);
        componentOf = space.Options.Each(option => option.Component);
        optionChances = Array.ConvertAll(nodes, _ => new Chances[componentOf.Length]);
        optionFatal = propagates.Contains(true) ? Array.ConvertAll(nodes, _ => new double[componentOf.Length]) : null;
        slots = Array.ConvertAll(nodes, _ => new Chances[circuit.Slots]);
        importances = new double[circuit.Slots];
        hazards = new double[nodes.Length];
        var values = new double[2 * space.Rule.Count];
        for (var option = 0; option < componentOf.Length; option++)
        {
            space.Chances(space.Options[option].Wear, propagates[componentOf[option]], values);
            for (var length = 0; length < nodes.Length; length++)
            {
                optionChances[length][option] = Chances.Of(EncodedRisk.ToHazard(values[nodes[length]]));
                optionFatal?[length][option] = values[space.Rule.Count + nodes[length]];
            }
        }
    }

    /// <summary>The components in an order that keeps those of one part of the structure together.</summary>
    public List<int> Order { get; } = [];

    /// <summary>The hazard of the option's component by itself, in a mission of about the median length.</summary>
    public double HazardAlone(int option) =>
        optionChances[rule.Count / 2][option].Hazard + (optionFatal?[rule.Count / 2][option] ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(int[] picks)
    {
        for (var length = 0; length < hazards.Length; length++)
        {
            var chances = slots[length];
            var hazard = 0.0;
            for (var component = 0; component < picks.Length; component++)
            {
                chances[RiskCircuit.FirstInput + component] = optionChances[length][picks[component]];
                hazard += optionFatal is null ? 0 : optionFatal[length][picks[component]];
            }

            circuit.Evaluate(chances);
            foreach (var root in circuit.Roots)
            {
                hazard += chances[root].Hazard;
            }

            hazards[length] = hazard;
        }

        space.Effort.Spend(hazards.Length * (5L + circuit.Roots.Length));
        return rule.Average(hazards);
    }

    /// <summary>For each option, the rise in hazard if it alone were taken into the plan last evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rises(int[] picks, double[] rises)
    {
        Array.Clear(rises);
        var hazard = rule.Average(hazards);
        for (var length = 0; length < hazards.Length; length++)
        {
            var share = Math.Exp(rule.LogWeights[length] + hazard - hazards[length]);
            if (share > 0)
            {
                AddSharesLost(length, share, picks, rises);
            }
        }

        // A share that is 1 but for rounding is that of a change which stops the system.
        foreach (ref var rise in rises.AsSpan())
        {
            rise =
                Math.Abs(rise) < 1e-3 ? Precision.Hazard(rise)
                : rise < 1 - 1e-12 ? -Math.Log(1 - rise)
                : double.PositiveInfinity;
        }

        space.Effort.Spend(rises.Length * (1L + hazards.Length) / 3);
    }

    /// <param name="estimate">What <see cref="Evaluate"/> gave for these picks.</param>
    public double ExactHazard(int[] picks, double estimate)
    {
        if (space.Rule.Count == 1 && !hasCompetition && estimate < MostExactHazard)
        {
            return estimate;
        }

        var unlimited = double.PositiveInfinity;
        exact ??= new ChoiceBuilder(space, new(unlimited, unlimited, ChoiceLimit: 1, Shortening.Sample), new SetPool());
        return exact.HazardOf(picks);
    }

    // Splits the lengths into runs of equal weight, and lets the median of each stand for it.
    private static (DurationQuadrature Rule, int[] Nodes) FewLengths(DurationQuadrature all)
    {
        if (all.Count <= MostLengths)
        {
            return (all, [.. Enumerable.Range(0, all.Count)]);
        }

        var nodes = new int[MostLengths];
        var below = 0.0;
        var node = -1;
        for (var run = 0; run < MostLengths; run++)
        {
            while (below < (run + 0.5) / MostLengths && node < all.Count - 1)
            {
                node++;
                below += Math.Exp(all.LogWeights[node]);
            }

            nodes[run] = node;
        }

        var lengths = Array.ConvertAll(nodes, each => all.Lengths[each]);
        return (new(lengths, Array.ConvertAll(nodes, _ => -Math.Log(MostLengths)), 0), nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSharesLost(int length, double share, int[] picks, double[] sharesLost)
    {
        circuit.Importances(slots[length], importances);
        var chances = optionChances[length];
        for (var option = 0; option < sharesLost.Length; option++)
        {
            var component = componentOf[option];
            var from = chances[picks[component]];
            var rise = from.Fails < 0.5 ? chances[option].Fails - from.Fails : from.Works - chances[option].Works;
            var lost = importances[RiskCircuit.FirstInput + component] * rise;
            if (optionFatal is not null)
            {
                var fatal = optionFatal[length][option] - optionFatal[length][picks[component]];
                lost += (1 - lost) * Precision.Failure(fatal);
            }

            sharesLost[option] += share * lost;
        }
    }

    private int InputOf(Module module)
    {
        if (module is not ComponentModule unit)
        {
            hasCompetition |= ((CompositeModule)module).CompetingFailures is not null;
            return RiskCircuit.Opened;
        }

        var (first, end) = space.Options.Of(unit.Component);
        for (var option = first; option < end; option++)
        {
            propagates[unit.Component] |= unit.CanPropagate && space.Options[option].Wear.CanPropagate;
        }

        Order.Add(unit.Component);
        return unit.Component;
    }
}
