using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Turns a structure whose parts share components into a <see cref="DecisionDiagram"/>, from which its reliability
/// follows in one pass.
/// </summary>
/// <remarks>
/// <para>
/// Method: a reduced, ordered binary decision diagram is built by Bryant's apply, and then cut into a layer for each
/// input. A plain k-out-of-n vote needs none of that: its layers count how many parts are still needed.
/// </para>
/// <para>
/// Limits: the size can be exponential in how widely components are shared. <see cref="InputOrders"/> tries several
/// orders, and past a limit the structure is refused as too entangled.
/// </para>
/// </remarks>
internal sealed class DecisionDiagramBuilder : IDiagramAttempt
{
    // Bounds the memory of the layers, which every choice that is listed has a row of.
    private const int MaxSize = 6_000_000;

    // Returned in place of a node when the allowance of steps is used up.
    private const int Unfinished = -3;

    private readonly NodeTable nodes = new();
    private readonly List<Gate> gates;
    private readonly Dictionary<Gate, int> built = [];
    private readonly Gate[] inputs;
    private readonly int triggers;
    private readonly SolveEffort effort;
    private int stepsTaken;
    private int stepsAllowed;
    private DecisionDiagram? diagram;

    private DecisionDiagramBuilder(List<Gate> gates, Gate[] inputs, int triggers, SolveEffort effort)
    {
        this.gates = gates;
        this.inputs = inputs;
        this.triggers = triggers;
        this.effort = effort;
        for (var level = 0; level < inputs.Length; level++)
        {
            built[inputs[level]] = nodes.Find(level, DecisionDiagram.Works, DecisionDiagram.Fails);
        }
    }

    public int Progress { get; private set; }

    public long Size { get; private set; }

    /// <summary>Slot j of a layer stands for needing j more than the fewest that can still be needed there.</summary>
    public static DecisionDiagram OfVote(int needed, int parts, SolveEffort effort)
    {
        if ((long)parts * Math.Min(needed, parts - needed + 1) > MaxSize)
        {
            throw new LimitReachedException(LimitReachedException.Entangled);
        }

        var layers = new (int, int)[parts][];
        for (var part = 0; part < parts; part++)
        {
            var fewest = Math.Max(1, needed - part);
            var most = Math.Min(needed, parts - part);
            layers[part] =
            [
                .. Enumerable
                    .Range(fewest, most - fewest + 1)
                    .Select(still => (Slot(part + 1, still - 1), Slot(part + 1, still))),
            ];
            effort.Spend(layers[part].Length);
        }

        return new(layers, [Slot(0, needed)]);

        int Slot(int part, int still) =>
            still <= 0 ? DecisionDiagram.Works
            : still > parts - part ? DecisionDiagram.Fails
            : still - Math.Max(1, needed - part);
    }

    /// <summary>The diagram of a gate, whose inputs are the components and the gates that are not linked.</summary>
    /// <param name="triggers">The inputs that are asked for first, and get no layers.</param>
    /// <returns>With the diagram, the input of each of its layers.</returns>
    public static (DecisionDiagram Diagram, Gate[] Inputs) Of(Gate whole, Gate[] triggers, SolveEffort effort)
    {
        var all = whole.BottomUp(gate => gate.IsLinked);
        var gates = all.FindAll(gate => gate is { IsLinked: true, Component: < 0 });
        Gate[] inputs = [.. all.Except(gates)];
        var numbers = inputs.Concat(gates).Index().ToDictionary(each => each.Item, each => each.Index);
        int[][] parts = [.. gates.Select(gate => Array.ConvertAll(gate.Parts, part => numbers[part]))];
        var best = new InputOrders(inputs.Length, parts, effort).Best(order => new DecisionDiagramBuilder(
            gates,
            [.. triggers.Union(order.Select(input => inputs[input]))],
            triggers.Length,
            effort
        ));
        return (best.diagram!, best.inputs[triggers.Length..]);
    }

    public bool TryFinish(int steps)
    {
        stepsAllowed = steps;
        for (; Progress < gates.Count; Progress++)
        {
            var node = Build(gates[Progress]);
            if (node == Unfinished)
            {
                return false;
            }

            built[gates[Progress]] = node;
        }

        diagram ??= Size > MaxSize ? null : Layered(built[gates[^1]]);
        return diagram is not null;
    }

    private int Build(Gate gate)
    {
        // Taking the lowest parts first leaves most of what has been built untouched.
        int[] parts = [.. gate.Parts.Select(part => built[part]).OrderBy(LevelOf)];
        effort.Spend(10 * parts.Length);

        // atLeast[j]: that many of the parts so far work.
        int[] atLeast = [DecisionDiagram.Works, .. Enumerable.Repeat(DecisionDiagram.Fails, gate.Needed)];
        for (var part = parts.Length - 1; part >= 0; part--)
        {
            for (var j = Math.Min(gate.Needed, parts.Length - part); j >= Math.Max(1, gate.Needed - part); j--)
            {
                atLeast[j] = Apply(atLeast[j], Apply(parts[part], atLeast[j - 1], both: true), both: false);
                if (atLeast[j] == Unfinished)
                {
                    return Unfinished;
                }
            }
        }

        return atLeast[gate.Needed];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Apply(int left, int right, bool both)
    {
        var one = Math.Min(left, right);
        var other = Math.Max(left, right);
        if (one < 0 || one == other)
        {
            return one == other || one == (both ? DecisionDiagram.Works : DecisionDiagram.Fails) ? other : one;
        }

        var operand = both ? other : -other;
        if (nodes.TryRecall(one, operand, out var result))
        {
            return result;
        }

        if (stepsTaken >= stepsAllowed || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Unfinished;
        }

        stepsTaken++;
        effort.Spend(8);
        var level = Math.Min(LevelOf(one), LevelOf(other));
        var a = Branches(one, level);
        var b = Branches(other, level);
        var ifWorks = Apply(a.IfWorks, b.IfWorks, both);
        var ifFails = ifWorks == Unfinished ? Unfinished : Apply(a.IfFails, b.IfFails, both);
        if (ifFails == Unfinished)
        {
            return Unfinished;
        }

        result = ifWorks == ifFails ? ifWorks : nodes.Find(level, ifWorks, ifFails);
        nodes.Remember(one, operand, result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LevelOf(int node) => node < 0 ? inputs.Length : nodes[node].Level;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int IfWorks, int IfFails) Branches(int node, int level) =>
        LevelOf(node) == level ? (nodes[node].IfWorks, nodes[node].IfFails) : (node, node);

    // Null if the layers are too large.
    private DecisionDiagram? Layered(int root)
    {
        var layer = new List<int>();
        var slots = new int[nodes.Count];
        int[] outcomes = [.. Enumerable.Range(0, 1 << triggers).Select(failed => SlotOf(AfterTriggers(failed)))];
        var layers = new (int, int)[inputs.Length - triggers][];
        for (var level = triggers; level < inputs.Length && Size <= MaxSize; level++)
        {
            var above = layer;
            layer = [];
            var branches = layers[level - triggers] = new (int, int)[above.Count];
            for (var slot = 0; slot < above.Count; slot++)
            {
                var (ifWorks, ifFails) = Branches(above[slot], level);
                branches[slot] = (SlotOf(ifWorks), SlotOf(ifFails));
            }

            Size += above.Count;
            effort.Spend(3 * above.Count);
        }

        return Size <= MaxSize ? new(layers, outcomes) : null;

        int AfterTriggers(int failed)
        {
            var node = root;
            for (var level = 0; level < triggers; level++)
            {
                var (ifWorks, ifFails) = Branches(node, level);
                node = (failed & (1 << level)) == 0 ? ifWorks : ifFails;
            }

            return node;
        }

        // A slot that is left over from another layer shows itself by holding another node.
        int SlotOf(int node)
        {
            if (node >= 0 && (slots[node] >= layer.Count || layer[slots[node]] != node))
            {
                slots[node] = layer.Count;
                layer.Add(node);
            }

            return node < 0 ? node : slots[node];
        }
    }
}
