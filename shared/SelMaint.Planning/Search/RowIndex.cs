using System.Buffers;
using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>Partial plans in buckets by their value in one row, with their values in two more rows laid out to be compared four at a time.</summary>
internal readonly struct RowIndex : IDisposable
{
    private readonly int[] starts;
    private readonly double density;
    private readonly int lastBucket;

    /// <summary>Takes the plans with at most <paramref name="mostExcess"/>, and chooses the rows in which they differ most dearly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowIndex(ReadOnlySpan<Change> plans, double mostExcess, Row[] rows, double[] prices)
    {
        var taken = ArrayPool<int>.Shared.Rent(plans.Length);
        for (var index = 0; index < plans.Length; index++)
        {
            taken[Count] = index;
            Count += plans[index].Excess <= mostExcess ? 1 : 0;
        }

        (KeyRow, SecondRow, ThirdRow) = Dearest(plans, taken.AsSpan(0, Count), rows, prices);
        var (key, second, third) = (rows[KeyRow].Weights, rows[SecondRow].Weights, rows[ThirdRow].Weights);
        foreach (var index in taken.AsSpan(0, Count))
        {
            (Low, High) = (double.MinNative(Low, key.Dot(plans[index].Totals)), double.MaxNative(High, key.Dot(plans[index].Totals)));
        }

        (density, lastBucket) = (High > Low ? Count / (High - Low) : 0, Count);
        (starts, Plans) = (ArrayPool<int>.Shared.Rent(Count + 3), ArrayPool<int>.Shared.Rent(Count));
        (Seconds, Thirds) = (ArrayPool<double>.Shared.Rent(Count), ArrayPool<double>.Shared.Rent(Count));
        Array.Clear(starts, 0, Count + 3);
        foreach (var index in taken.AsSpan(0, Count))
        {
            starts[Bucket(key.Dot(plans[index].Totals)) + 2]++;
        }

        for (var bucket = 2; bucket < Count + 3; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        foreach (var index in taken.AsSpan(0, Count))
        {
            var totals = plans[index].Totals;
            var place = starts[Bucket(key.Dot(totals)) + 1]++;
            (Plans[place], Seconds[place], Thirds[place]) = (index, second.Dot(totals), third.Dot(totals));
        }

        ArrayPool<int>.Shared.Return(taken);
    }

    public int Count { get; }

    public int KeyRow { get; }

    public int SecondRow { get; }

    public int ThirdRow { get; }

    /// <summary>No plan's value in the key row is less.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The number of the plan at each place.</summary>
    public int[] Plans { get; }

    public double[] Seconds { get; }

    public double[] Thirds { get; }

    /// <summary>Places that hold every plan whose value in the key row is in this range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) Between(double least, double most) => (starts[Bucket(least)], starts[Bucket(most) + 1]);

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(starts);
        ArrayPool<int>.Shared.Return(Plans);
        ArrayPool<double>.Shared.Return(Seconds);
        ArrayPool<double>.Shared.Return(Thirds);
    }

    // Judged by a sample, since the choice bears only on speed. Of fewer than three rows, one stands twice.
    private static (int, int, int) Dearest(ReadOnlySpan<Change> plans, ReadOnlySpan<int> taken, Row[] rows, double[] prices)
    {
        var (spreads, order) = (new double[rows.Length], new int[rows.Length]);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var sample = 0; sample < taken.Length; sample += 1 + (taken.Length / 32))
            {
                spreads[row] += prices[row] * Math.Abs(rows[row].Weights.Dot(plans[taken[sample]].Totals));
            }

            var place = row;
            for (; place > 0 && spreads[order[place - 1]] < spreads[row]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = row;
        }

        return (order[0], order[1 % order.Length], order[2 % order.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(double value) =>
        density > 0 ? double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((value - Low) * density, 0), lastBucket)) : 0;
}
