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
/// Limits: inputs are asked for in the order that the caller gives, and are never reordered. The size can be
/// exponential in how widely components are shared; past a limit the structure is refused as too entangled.
/// </para>
/// </remarks>
internal sealed class DecisionDiagramBuilder(int levels, SolveEffort effort)
{
    // Bounds the time and the memory spent on a structure before it is refused.
    private const int MaxSize = 3_000_000;

    private readonly List<(int Level, int IfWorks, int IfFails)> nodes = [];
    private readonly Dictionary<(int, int, int), int> unique = [];
    private readonly Dictionary<(int, int, bool), int> applied = [];

    /// <summary>Slot j of a layer stands for needing j more than the fewest that can still be needed there.</summary>
    public static DecisionDiagram OfVote(int needed, int parts, SolveEffort effort)
    {
        CheckSize((long)parts * Math.Min(needed, parts - needed + 1));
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

    /// <param name="levelOf">The level at which a gate is asked for, or −1 if its parts are.</param>
    public static DecisionDiagram Of(Gate gate, Func<Gate, int> levelOf, int levels, int triggers, SolveEffort effort)
    {
        var builder = new DecisionDiagramBuilder(levels, effort);
        return builder.Layered(builder.Build(gate, levelOf), triggers);
    }

    private static void CheckSize(long size)
    {
        if (size > MaxSize || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitReachedException(LimitReachedException.Entangled);
        }
    }

    private int Build(Gate gate, Func<Gate, int> levelOf)
    {
        var level = levelOf(gate);
        if (level >= 0)
        {
            return Node(level, DecisionDiagram.Works, DecisionDiagram.Fails);
        }

        // atLeast[j]: that many of the parts so far work.
        int[] atLeast = [DecisionDiagram.Works, .. Enumerable.Repeat(DecisionDiagram.Fails, gate.Needed)];
        for (var part = gate.Parts.Length - 1; part >= 0; part--)
        {
            var works = Build(gate.Parts[part], levelOf);
            for (var j = Math.Min(gate.Needed, gate.Parts.Length - part); j >= Math.Max(1, gate.Needed - part); j--)
            {
                atLeast[j] = Apply(atLeast[j], Apply(works, atLeast[j - 1], both: true), both: false);
            }
        }

        return atLeast[gate.Needed];
    }

    private int Apply(int left, int right, bool both)
    {
        var one = Math.Min(left, right);
        var other = Math.Max(left, right);
        if (one < 0 || one == other)
        {
            return one == other || one == (both ? DecisionDiagram.Works : DecisionDiagram.Fails) ? other : one;
        }

        if (!applied.TryGetValue((one, other, both), out var result))
        {
            CheckSize(applied.Count);
            effort.Spend(20);
            var level = Math.Min(LevelOf(one), LevelOf(other));
            var a = Branches(one, level);
            var b = Branches(other, level);
            var ifWorks = Apply(a.IfWorks, b.IfWorks, both);
            var ifFails = Apply(a.IfFails, b.IfFails, both);
            result = Node(level, ifWorks, ifFails);
            applied[(one, other, both)] = result;
        }

        return result;
    }

    private int LevelOf(int node) => node < 0 ? levels : nodes[node].Level;

    private (int IfWorks, int IfFails) Branches(int node, int level) =>
        LevelOf(node) == level ? (nodes[node].IfWorks, nodes[node].IfFails) : (node, node);

    private int Node(int level, int ifWorks, int ifFails)
    {
        if (ifWorks == ifFails)
        {
            return ifWorks;
        }

        if (unique.TryAdd((level, ifWorks, ifFails), nodes.Count))
        {
            nodes.Add((level, ifWorks, ifFails));
        }

        return unique[(level, ifWorks, ifFails)];
    }

    private DecisionDiagram Layered(int root, int triggers)
    {
        var layer = new List<int>();
        var slots = new Dictionary<int, int>();
        var size = 0L;
        int[] outcomes = [.. Enumerable.Range(0, 1 << triggers).Select(failed => SlotOf(AfterTriggers(failed)))];
        var layers = new (int, int)[levels - triggers][];
        for (var level = triggers; level < levels; level++)
        {
            var above = layer;
            layer = [];
            slots = [];
            layers[level - triggers] =
            [
                .. above
                    .Select(node => Branches(node, level))
                    .Select(next => (SlotOf(next.IfWorks), SlotOf(next.IfFails))),
            ];
            size += above.Count;
            CheckSize(size);
            effort.Spend(10 * above.Count);
        }

        return new(layers, outcomes);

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

        int SlotOf(int node)
        {
            if (node >= 0 && slots.TryAdd(node, layer.Count))
            {
                layer.Add(node);
            }

            return node < 0 ? node : slots[node];
        }
    }
}
