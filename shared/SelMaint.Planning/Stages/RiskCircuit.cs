using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>A number for failing and one for working. As chances, each keeps its digits where the other is 1.</summary>
internal record struct Chances(double Fails, double Works)
{
    public readonly double Hazard => Fails < 0.5 ? Precision.Hazard(Fails) : -Math.Log(Works);

    public static Chances Of(double hazard)
    {
        var fails = Precision.Failure(hazard);
        return new(fails, fails < 0.5 ? 1 - fails : Math.Exp(-hazard));
    }
}

/// <summary>
/// The nested decision diagrams of some stages as one list of decisions, which gives the stages' risks in one pass and
/// their derivatives by every input in a second.
/// </summary>
/// <remarks>
/// <para>
/// Method: a slot holds a constant, an input or a decision, and a decision refers only to earlier slots. Nodes that
/// merely pass through a layer get none. The derivatives are taken in reverse mode.
/// </para>
/// <para>Limits: triggers count as independent inputs, so the order in which failures compete is left out.</para>
/// </remarks>
internal sealed class RiskCircuit
{
    /// <summary>Stands for the input of a module that is to be replaced by its own diagram.</summary>
    public const int Opened = -1;

    /// <summary>Stands for the input of a module that is taken to work.</summary>
    public const int Working = -2;

    /// <summary>The slot of input 0. The others follow it.</summary>
    public const int FirstInput = 2;

    private const int WorksSlot = 0;
    private const int FailsSlot = 1;

    private readonly Decision[] decisions;
    private readonly int firstDecision;
    private readonly SolveEffort effort;

    /// <param name="inputOf">A module's input, or <see cref="Opened"/> or <see cref="Working"/>.</param>
    public RiskCircuit(IEnumerable<Module> stages, int inputs, Func<Module, int> inputOf, SolveEffort effort)
    {
        this.effort = effort;
        firstDecision = FirstInput + inputs;
        var made = new List<Decision>();
        Roots = [.. stages.Select(stage => SlotOf(stage, inputOf, made))];
        decisions = [.. made];
    }

    /// <summary>The slot of each stage.</summary>
    public int[] Roots { get; }

    public int Slots => firstDecision + decisions.Length;

    /// <summary>Fills in every slot's chances from those of the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Chances[] chances)
    {
        chances[WorksSlot] = new(0, 1);
        chances[FailsSlot] = new(1, 0);
        var slot = firstDecision;
        foreach (var decision in decisions)
        {
            var part = chances[decision.Part];
            var ifWorks = chances[decision.IfWorks];
            var ifFails = chances[decision.IfFails];
            chances[slot++] = new(
                (part.Works * ifWorks.Fails) + (part.Fails * ifFails.Fails),
                (part.Works * ifWorks.Works) + (part.Fails * ifFails.Works)
            );
        }

        effort.Spend(1 + (Slots / 3));
    }

    /// <summary>The stages' summed hazard from the inputs' encoded risks, exact however unlikely success is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Hazard(double[] risks)
    {
        risks[WorksSlot] = 0;
        risks[FailsSlot] = double.PositiveInfinity;
        var slot = firstDecision;
        foreach (var decision in decisions)
        {
            risks[slot++] = EncodedRisk.Mix(risks[decision.Part], risks[decision.IfWorks], risks[decision.IfFails]);
        }

        effort.Spend(1 + (Slots / 2));
        var hazard = 0.0;
        foreach (var root in Roots)
        {
            hazard += EncodedRisk.ToHazard(risks[root]);
        }

        return hazard;
    }

    /// <summary>
    /// For each slot, how fast the stages' summed hazard rises with its chance of failing: its Birnbaum importance over
    /// its stage's reliability. A stage that cannot work counts for nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Importances(Chances[] chances, double[] importances)
    {
        Array.Clear(importances);
        foreach (var root in Roots)
        {
            importances[root] += chances[root].Works > 1e-300 ? 1 / chances[root].Works : 0;
        }

        for (var index = decisions.Length - 1; index >= 0; index--)
        {
            var decision = decisions[index];
            var importance = importances[firstDecision + index];
            var part = chances[decision.Part];
            var ifWorks = chances[decision.IfWorks];
            var ifFails = chances[decision.IfFails];
            var rise = ifWorks.Fails < 0.5 ? ifFails.Fails - ifWorks.Fails : ifWorks.Works - ifFails.Works;
            importances[decision.IfWorks] += importance * part.Works;
            importances[decision.IfFails] += importance * part.Fails;
            importances[decision.Part] += importance * rise;
        }

        effort.Spend(1 + (Slots / 2));
    }

    /// <summary>
    /// The same rise for each slot's two chances apart, as if they need not add up to 1. No term of these is negative.
    /// </summary>
    /// <param name="weight">
    /// How fast the hazard rises with a stage's risk, if not as that stage's own hazard, which must then be finite.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PartialDerivatives(Chances[] chances, Chances[] derivatives, double? weight)
    {
        Array.Clear(derivatives);
        foreach (var root in Roots)
        {
            derivatives[root].Fails += weight ?? 1 / chances[root].Works;
        }

        for (var index = decisions.Length - 1; index >= 0; index--)
        {
            var decision = decisions[index];
            var by = derivatives[firstDecision + index];
            var part = chances[decision.Part];
            var ifWorks = chances[decision.IfWorks];
            var ifFails = chances[decision.IfFails];
            Add(ref derivatives[decision.IfWorks], by.Fails * part.Works, by.Works * part.Works);
            Add(ref derivatives[decision.IfFails], by.Fails * part.Fails, by.Works * part.Fails);
            Add(
                ref derivatives[decision.Part],
                (by.Fails * ifFails.Fails) + (by.Works * ifFails.Works),
                (by.Fails * ifWorks.Fails) + (by.Works * ifWorks.Works)
            );
        }

        effort.Spend(1 + (2 * Slots / 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Chances sum, double fails, double works)
    {
        sum.Fails += fails;
        sum.Works += works;
    }

    private static int Resolve(int slotBelow, int[] below) =>
        slotBelow >= 0 ? below[slotBelow]
        : slotBelow == DecisionDiagram.Works ? WorksSlot
        : FailsSlot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SlotOf(Module module, Func<Module, int> inputOf, List<Decision> made)
    {
        var input = inputOf(module);
        if (input != Opened)
        {
            return input == Working ? WorksSlot : FirstInput + input;
        }

        var composite = (CompositeModule)module;
        int[] below = [];
        for (var index = composite.Parts.Length - 1; index >= 0; index--)
        {
            var part = SlotOf(composite.Parts[index], inputOf, made);
            var layer = composite.Diagram.Layers[index];
            var slots = new int[layer.Length];
            for (var node = 0; node < layer.Length; node++)
            {
                var (ifWorks, ifFails) = layer[node];
                slots[node] = Decide(part, Resolve(ifWorks, below), Resolve(ifFails, below), made);
            }

            below = slots;
            effort.Spend(5 + layer.Length);
        }

        var outcomes = Array.ConvertAll(composite.Diagram.Outcomes, outcome => Resolve(outcome, below));
        var triggers = composite.CompetingFailures?.Triggers ?? [];
        for (var bit = triggers.Length - 1; bit >= 0; bit--)
        {
            var trigger = SlotOf(new ComponentModule(triggers[bit], CanPropagate: true), inputOf, made);
            for (var failed = 0; failed < 1 << bit; failed++)
            {
                outcomes[failed] = Decide(trigger, outcomes[failed], outcomes[failed | (1 << bit)], made);
            }
        }

        return outcomes[0];
    }

    private int Decide(int part, int ifWorks, int ifFails, List<Decision> made)
    {
        if (part == WorksSlot || ifWorks == ifFails)
        {
            return ifWorks;
        }

        if (ifWorks == WorksSlot && ifFails == FailsSlot)
        {
            return part;
        }

        made.Add(new(part, ifWorks, ifFails));
        return firstDecision + made.Count - 1;
    }

    private readonly record struct Decision(int Part, int IfWorks, int IfFails);
}
