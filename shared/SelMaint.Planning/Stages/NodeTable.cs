using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// The nodes of a decision diagram, each stored once, and recent results of operations on them. Both are plain hash
/// tables in arrays, since a dictionary takes several times the time and the memory.
/// </summary>
internal sealed class NodeTable
{
    // Older results are overwritten. More room than this saves few steps, and misses the processor's cache more.
    private const int MostResults = 1 << 21;

    private (int Level, int IfWorks, int IfFails)[] nodes = new (int, int, int)[64];

    // One more than a node's number, or 0. At most half are in use.
    private int[] buckets = new int[128];
    private (int Left, int Right, int Result)[] results = new (int, int, int)[128];

    public int Count { get; private set; }

    public ref readonly (int Level, int IfWorks, int IfFails) this[int node] => ref nodes[node];

    /// <summary>The number of this node, which is added if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(int level, int ifWorks, int ifFails)
    {
        if (Count == nodes.Length)
        {
            Grow();
        }

        ref var bucket = ref BucketOf(level, ifWorks, ifFails);
        if (bucket == 0)
        {
            nodes[Count] = (level, ifWorks, ifFails);
            bucket = ++Count;
        }

        return bucket - 1;
    }

    /// <param name="right">Never 0, which marks an empty entry.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRecall(int left, int right, out int result)
    {
        ref var entry = ref results[Hash(0, left, right) & (results.Length - 1)];
        result = entry.Result;
        return entry.Left == left && entry.Right == right;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remember(int left, int right, int result) =>
        results[Hash(0, left, right) & (results.Length - 1)] = (left, right, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(int level, int one, int other) =>
        (int)Vectors.Hash(((ulong)(uint)one << 32) + (uint)other + ((ulong)level * 0x9E3779B97F4A7C15));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int BucketOf(int level, int ifWorks, int ifFails)
    {
        for (var index = Hash(level, ifWorks, ifFails); ; index++)
        {
            ref var bucket = ref buckets[index & (buckets.Length - 1)];
            if (bucket == 0 || nodes[bucket - 1] == (level, ifWorks, ifFails))
            {
                return ref bucket;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        Array.Resize(ref nodes, 2 * Count);
        buckets = new int[2 * nodes.Length];
        for (var node = 0; node < Count; node++)
        {
            BucketOf(nodes[node].Level, nodes[node].IfWorks, nodes[node].IfFails) = node + 1;
        }

        if (results.Length < MostResults)
        {
            // Each entry now belongs in one of the two halves, and is harmless in the other.
            results = [.. results, .. results];
        }
    }
}
