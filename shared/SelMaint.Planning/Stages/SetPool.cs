using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Sets of numbers, each held as one int: 0 is the empty set, and the union of two sets costs one pair, however large
/// they are.
/// </summary>
internal sealed class SetPool
{
    // Blocks of 32 KB stay off the large object heap, and growing copies nothing.
    private const int BlockBits = 12;

    // Bounds the memory, at 240 MB.
    private const int MaxPairs = 30_000_000;

    private readonly List<(int Left, int Right)[]> blocks = [];
    private (int Left, int Right)[] block = [];

    public int Count { get; private set; }

    public static int Single(int number) => ~number;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Union(int left, int right)
    {
        if (left == 0 || right == 0)
        {
            return left | right;
        }

        var place = Count & ((1 << BlockBits) - 1);
        if (place == 0 || place == block.Length)
        {
            Grow(place);
        }

        block[place] = (left, right);
        return ++Count;
    }

    public void Collect(int setId, List<int> into)
    {
        // Sets grow on the left, so only the right, which is shallow, is left to recursion.
        while (setId > 0)
        {
            var (left, right) = blocks[(setId - 1) >> BlockBits][(setId - 1) & ((1 << BlockBits) - 1)];
            Collect(right, into);
            setId = left;
        }

        if (setId < 0)
        {
            into.Add(~setId);
        }
    }

    private void Grow(int place)
    {
        if (place == 0)
        {
            if (Count >= MaxPairs)
            {
                throw new LimitReachedException(LimitReachedException.OutOfRoom);
            }

            block = new (int, int)[Count == 0 ? 128 : 1 << BlockBits];
            blocks.Add(block);
        }
        else
        {
            Array.Resize(ref block, 4 * place > 1 << BlockBits ? 1 << BlockBits : 4 * place);
            blocks[^1] = block;
        }
    }
}
