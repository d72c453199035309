using System.Numerics;

namespace SelMaint.Planning.Model;

/// <summary>A decision diagram that is being built for one order of its inputs.</summary>
internal interface IDiagramAttempt
{
    /// <summary>How many gates are done.</summary>
    int Progress { get; }

    /// <summary>The work of evaluating it, once it is finished.</summary>
    long Size { get; }

    /// <summary>Builds on until it is finished, or has taken this many steps in all.</summary>
    bool TryFinish(int steps);
}

/// <summary>Finds an order of a structure's inputs in which its decision diagram is small.</summary>
/// <remarks>
/// <para>
/// Method: no one rule suits all structures, and on industrial fault trees each is sometimes a hundred times worse than
/// another. So diagrams for four orders are built side by side, with a growing allowance, until one is finished. The
/// order cannot change what a diagram means, which is why the search and the check may both use this.
/// </para>
/// <para>
/// Limits: an order is fixed before its diagram is built. If none gives a diagram in <see cref="MostSteps"/>, the
/// structure is refused as too entangled.
/// </para>
/// </remarks>
/// <param name="inputs">They are numbered from 0, in the order in which they are written.</param>
/// <param name="gates">The parts of each. Gates are numbered on from the inputs, each after its parts.</param>
internal sealed class InputOrders(int inputs, int[][] gates, SolveEffort effort)
{
    // A diagram that is finished in this many steps takes less time than a look for a better order.
    private const int FirstSteps = 1 << 12;

    // The diagram that is furthest on by then is mostly the first to finish, so it gets a multiple of the others'
    // steps.
    private const int StepsOnEqualTerms = 1 << 15;
    private const int FavouritesLead = 4;

    // A step may add a node of about 25 bytes. Beyond the first number only two diagrams are kept, to bound the memory.
    private const int MostStepsForAll = 1 << 20;
    private const int MostSteps = 6_000_000;

    // The greedy orders compare sets of inputs, and are left out where that would take more than about a second.
    private const double MostWordsCompared = 3e8;
    private const double MostWordsKept = 1e7;

    // Places have mostly settled by then.
    private const int PullingRounds = 40;

    private readonly int words = (inputs + 63) / 64;

    /// <param name="begin">Begins a diagram that asks for the inputs in this order.</param>
    /// <exception cref="LimitReachedException">No order gives a diagram that is small enough.</exception>
    public T Best<T>(Func<int[], T> begin)
        where T : class, IDiagramAttempt
    {
        var asWritten = begin([.. Enumerable.Range(0, inputs)]);

        // Nor can another order save much where the steps are only a few for each mention.
        if (asWritten.TryFinish(FirstSteps + (4 * gates.Sum(parts => parts.Length))))
        {
            return asWritten;
        }

        List<T> attempts = [asWritten, .. Alternatives().Select(begin)];
        T? favourite = null;
        for (var steps = FirstSteps; steps <= MostSteps; steps += steps / 3)
        {
            favourite ??= steps > StepsOnEqualTerms ? attempts.MaxBy(attempt => attempt.Progress) : null;
            if (favourite?.TryFinish(Math.Min(MostSteps, FavouritesLead * steps)) == true)
            {
                return favourite;
            }

            attempts = steps <= MostStepsForAll ? attempts : [asWritten];
            if (attempts.FindAll(attempt => attempt.TryFinish(steps)).MinBy(attempt => attempt.Size) is { } smallest)
            {
                return smallest;
            }
        }

        throw new LimitReachedException(LimitReachedException.Entangled);
    }

    private IEnumerable<int[]> Alternatives()
    {
        yield return PulledTogether();
        var comparisons = gates.Sum(parts => (double)parts.Length * Math.Min(parts.Length, inputs));
        if (comparisons * words > MostWordsCompared || (double)gates.Length * words > MostWordsKept)
        {
            yield break;
        }

        var below = InputsBelow();
        var mentions = new int[inputs + gates.Length];
        Array.ForEach(gates, parts => Array.ForEach(parts, part => mentions[part]++));

        // First the part that adds the fewest inputs.
        yield return DepthFirst(below, (part, fresh, _) => (fresh, -mentions[part]));

        // First an input that nothing else mentions, then the part of which the largest share has been asked for.
        yield return DepthFirst(below, (part, fresh, all) =>
            (part < inputs && mentions[part] == 1 ? -1 : (double)fresh / all, all)
        );
    }

    private ulong[][] InputsBelow()
    {
        var below = new ulong[gates.Length][];
        for (var gate = 0; gate < gates.Length; gate++)
        {
            var set = below[gate] = new ulong[words];
            foreach (var part in gates[gate])
            {
                if (part < inputs)
                {
                    set[part / 64] |= 1UL << part;
                }

                for (var word = 0; part >= inputs && word < words; word++)
                {
                    set[word] |= below[part - inputs][word];
                }
            }

            effort.Spend(gates[gate].Length * (1L + (words / 8)));
        }

        return below;
    }

    /// <param name="rank">
    /// Of a part, given how many of its inputs are new and how many it has. The least is next.
    /// </param>
    private int[] DepthFirst(ulong[][] below, Func<int, int, int, (double, int)> rank)
    {
        var order = new List<int>(inputs);
        var asked = new ulong[words];
        var nothing = new ulong[words];
        Visit(inputs + gates.Length - 1);
        return [.. order];

        void Visit(int node)
        {
            if (node < inputs)
            {
                order.Add(node);
                asked[node / 64] |= 1UL << node;
                return;
            }

            while (Next(gates[node - inputs]) is >= 0 and var part)
            {
                Visit(part);
            }
        }

        int Next(int[] parts)
        {
            effort.Spend(parts.Length * (2L + (words / 4)));
            var best = (Rank: (double.PositiveInfinity, 0), Part: -1);
            foreach (var part in parts)
            {
                var fresh = CountOutside(part, asked);
                var own = fresh == 0 ? best.Rank : rank(part, fresh, CountOutside(part, nothing));
                best = own.CompareTo(best.Rank) < 0 ? (own, part) : best;
            }

            return best.Part;
        }

        int CountOutside(int part, ulong[] set)
        {
            var count = part < inputs ? (int)(~set[part / 64] >> part) & 1 : 0;
            for (var word = 0; part >= inputs && word < words; word++)
            {
                count += BitOperations.PopCount(below[part - inputs][word] & ~set[word]);
            }

            return count;
        }
    }

    // FORCE, by Aloul, Markov and Sakallah: each node moves to the mean of the centres of the gates that it has to do
    // with.
    private int[] PulledTogether()
    {
        var places = new double[inputs + gates.Length];
        for (var node = 0; node < places.Length; node++)
        {
            places[node] = node < inputs ? node : gates[node - inputs].Average(part => places[part]);
        }

        int[][] families = [.. gates.Select((parts, gate) => (int[])[inputs + gate, .. parts])];
        int[] nodes = [.. Enumerable.Range(0, places.Length)];
        for (var round = 0; round < PullingRounds; round++)
        {
            var sums = new double[places.Length];
            var counts = new int[places.Length];
            foreach (var family in families)
            {
                var centre = family.Average(node => places[node]);
                foreach (var node in family)
                {
                    sums[node] += centre;
                    counts[node]++;
                }

                effort.Spend(10 + (5L * family.Length));
            }

            nodes = [.. nodes.OrderBy(node => sums[node] / counts[node])];
            for (var place = 0; place < nodes.Length; place++)
            {
                places[nodes[place]] = place;
            }
        }

        return Array.FindAll(nodes, node => node < inputs);
    }
}
