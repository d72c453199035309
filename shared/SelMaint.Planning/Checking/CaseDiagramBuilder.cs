using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>Makes a <see cref="CaseDiagram"/> of a function whose parts share too much to go case by case.</summary>
/// <remarks>
/// Method: the pivots are decided in one fixed order, and cases that leave the same function share a node. Nodes are
/// composed from the leaves up by if-then-else, as Brace, Rudell and Bryant do it. The search has diagrams too, made by
/// other code from another reading of the structure.
/// </remarks>
internal sealed class CaseDiagramBuilder : IDiagramAttempt
{
    private const int Works = 0;
    private const int Fails = 1;
    private const int OutOfSteps = -1;

    private readonly List<StructureFunction> votes;
    private readonly StructureFunction[][] pivots;
    private readonly SolveEffort effort;
    private readonly Dictionary<StructureFunction, int> nodeOf = [];

    // For each leaf, by its rank in the order: its pivot, and the rank of that pivot's first leaf.
    private readonly List<(int Pivot, int FirstRank)> leaves = [];
    private Node[] nodes = new Node[256];
    private int[] chains = new int[256];
    private Composition[] recent = new Composition[256];
    private int count = 2;
    private int stepsTaken;
    private int stepsAllowed;
    private CaseDiagram? diagram;

    private CaseDiagramBuilder(
        List<StructureFunction> votes,
        StructureFunction[][] pivots,
        int[] order,
        SolveEffort effort
    )
    {
        this.votes = votes;
        this.pivots = pivots;
        this.effort = effort;
        nodes[Works].Rank = nodes[Fails].Rank = int.MaxValue;
        foreach (var pivot in order)
        {
            var firstRank = leaves.Count;
            foreach (var leaf in pivots[pivot])
            {
                nodeOf[leaf] = Decision(leaves.Count, Works, Fails);
                leaves.Add((pivot, firstRank));
            }
        }
    }

    public int Progress { get; private set; }

    public long Size => diagram!.Size;

    /// <param name="pivotOf">The leaves that are decided together with a leaf, which is among them.</param>
    /// <returns>With the diagram, a leaf of each of its pivots.</returns>
    public static (CaseDiagram Diagram, StructureFunction[] Pivots) Of(
        StructureFunction function,
        Func<StructureFunction, StructureFunction[]> pivotOf,
        SolveEffort effort
    )
    {
        var votes = function.Votes();
        var firsts = new List<StructureFunction>();
        var numbers = new Dictionary<StructureFunction, int>();
        var visited = new HashSet<StructureFunction>();
        NumberLeaves(function);
        foreach (var (index, vote) in votes.Index())
        {
            numbers[vote] = firsts.Count + index;
        }

        StructureFunction[][] pivots = [.. firsts.Select(pivotOf)];
        int[][] parts = [.. votes.Select(vote => Array.ConvertAll(vote.Parts, part => numbers[part]))];
        var orders = new InputOrders(pivots.Length, parts, effort);
        return (orders.Best(order => new CaseDiagramBuilder(votes, pivots, order, effort)).diagram!, [.. firsts]);

        void NumberLeaves(StructureFunction part)
        {
            if (part.IsLeaf && !numbers.ContainsKey(part))
            {
                Array.ForEach(pivotOf(part), leaf => numbers[leaf] = firsts.Count);
                firsts.Add(part);
            }
            else if (visited.Add(part))
            {
                Array.ForEach(part.Parts, NumberLeaves);
            }
        }
    }

    public bool TryFinish(int steps)
    {
        stepsAllowed = steps;
        while (Progress < votes.Count && Compose(votes[Progress]) is not OutOfSteps and var node)
        {
            nodeOf[votes[Progress++]] = node;
        }

        diagram = Progress < votes.Count ? null : Listed(nodeOf[votes[^1]]);
        return diagram is not null;
    }

    private static int Mix(int first, int second, int third) =>
        (int)(((first * 0x9E3779B1L) + (second * 0x85EBCA77C2B2AE3L) + third) * 0x2545F4914F6CDD1D >>> 33);

    // bearing[f]: the parts from here on can bear f more failures, and have no more than that.
    private int Compose(StructureFunction vote)
    {
        int[] parts = [.. vote.Parts.Select(part => nodeOf[part]).OrderByDescending(node => nodes[node].Rank)];
        var spare = parts.Length - vote.Needed;
        var bearing = new int[spare + 1];
        effort.Spend(10 * parts.Length);
        for (var taken = 0; taken < parts.Length; taken++)
        {
            var fewest = Math.Max(0, taken + 1 - vote.Needed);
            for (var failures = Math.Min(spare, taken); failures >= fewest; failures--)
            {
                bearing[failures] = If(parts[taken], bearing[failures], failures > 0 ? bearing[failures - 1] : Fails);
                if (bearing[failures] == OutOfSteps)
                {
                    return OutOfSteps;
                }
            }
        }

        return bearing[spare];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int If(int condition, int then, int otherwise)
    {
        then = then == condition ? Works : then;
        otherwise = otherwise == condition ? Fails : otherwise;
        if (condition <= Fails || then == otherwise)
        {
            return condition == Works ? then : otherwise;
        }

        if (then == Works && otherwise == Fails)
        {
            return condition;
        }

        // "a and b" is "b and a", and the same for "or", so both are looked up as one.
        (condition, then) = otherwise == Fails && then < condition ? (then, condition) : (condition, then);
        (condition, otherwise) =
            then == Works && otherwise < condition ? (otherwise, condition) : (condition, otherwise);
        var hash = Mix(condition, then, otherwise);
        var known = recent[hash & (recent.Length - 1)];
        if (known.Condition == condition && known.Then == then && known.Otherwise == otherwise)
        {
            return known.Result;
        }

        if (++stepsTaken > stepsAllowed || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return OutOfSteps;
        }

        effort.Spend(8);
        var rank = Math.Min(nodes[condition].Rank, Math.Min(nodes[then].Rank, nodes[otherwise].Rank));
        var alive = If(After(condition, rank, true), After(then, rank, true), After(otherwise, rank, true));
        var dead =
            alive == OutOfSteps
                ? OutOfSteps
                : If(After(condition, rank, false), After(then, rank, false), After(otherwise, rank, false));
        if (dead == OutOfSteps)
        {
            return OutOfSteps;
        }

        var result = alive == dead ? alive : Decision(rank, alive, dead);
        recent[hash & (recent.Length - 1)] = new(condition, then, otherwise, result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int After(int node, int rank, bool isAlive)
    {
        ref var own = ref nodes[node];
        return own.Rank != rank ? node
            : isAlive ? own.IfAlive
            : own.IfDead;
    }

    // Nodes with the same hash are chained, so that each is found again and never made twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Decision(int rank, int ifAlive, int ifDead)
    {
        var hash = Mix(rank, ifAlive, ifDead);
        for (var node = chains[hash & (chains.Length - 1)]; node != 0; node = nodes[node].NextInChain)
        {
            if (nodes[node].IfAlive == ifAlive && nodes[node].IfDead == ifDead && nodes[node].Rank == rank)
            {
                return node;
            }
        }

        if (count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * count);
            recent = recent.Length < 1 << 21 ? [.. recent, .. recent] : recent;
            chains = new int[nodes.Length];
            for (var node = 2; node < count; node++)
            {
                Chain(node);
            }
        }

        nodes[count] = new(rank, ifAlive, ifDead, 0);
        Chain(count);
        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Chain(int node)
    {
        ref var own = ref nodes[node];
        ref var first = ref chains[Mix(own.Rank, own.IfAlive, own.IfDead) & (chains.Length - 1)];
        own.NextInChain = first;
        first = node;
    }

    // A node is made after those that it leads to, so one pass down finds those in use, and one pass up lists them.
    private CaseDiagram Listed(int whole)
    {
        var isUsed = new bool[whole + 1];
        isUsed[whole] = true;
        for (var node = whole; node > Fails; node--)
        {
            for (var failed = 0; isUsed[node] && failed < CasesOf(node); failed++)
            {
                isUsed[Case(node, failed)] = true;
            }
        }

        var places = new int[whole + 1];
        places[Fails] = Fails;
        var listed = new List<int>();
        var cases = new List<int>();
        for (var node = Fails + 1; node <= whole; node++)
        {
            if (isUsed[node])
            {
                places[node] = 2 + listed.Count;
                listed.Add(leaves[nodes[node].Rank].Pivot);
            }

            for (var failed = 0; isUsed[node] && failed < CasesOf(node); failed++)
            {
                cases.Add(places[Case(node, failed)]);
            }
        }

        effort.Spend(whole + (2L * cases.Count));
        return new([.. listed], [.. cases]);
    }

    private int CasesOf(int node) => 1 << pivots[leaves[nodes[node].Rank].Pivot].Length;

    /// <param name="failed">A bit for each leaf of the node's pivot.</param>
    private int Case(int node, int failed)
    {
        var (pivot, firstRank) = leaves[nodes[node].Rank];
        for (var bit = 0; bit < pivots[pivot].Length; bit++)
        {
            node = After(node, firstRank + bit, isAlive: (failed & (1 << bit)) == 0);
        }

        return node;
    }

    private record struct Node(int Rank, int IfAlive, int IfDead, int NextInChain);

    private readonly record struct Composition(int Condition, int Then, int Otherwise, int Result);
}
