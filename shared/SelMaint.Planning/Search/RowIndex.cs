using System.Buffers;
using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// Partial plans in buckets by their value in one row, with their values in two more rows laid out to be compared four
/// at a time.
/// </summary>
internal readonly struct RowIndex : IDisposable
{
    // Enough to tell which rows differ most dearly.
    private const int SampledPlans = 32;

    private readonly int count;
    private readonly int[] starts;
    private readonly double[] seconds;
    private readonly double[] thirds;
    private readonly double density;

    /// <summary>
    /// Takes the plans with at most <paramref name="mostExcess"/>, and chooses the rows in which they differ most
    /// dearly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowIndex(ReadOnlySpan<PlanChange> plans, double mostExcess, Row[] rows, double[] prices)
    {
        var taken = ArrayPool<int>.Shared.Rent(plans.Length);
        for (var index = 0; index < plans.Length; index++)
        {
            taken[count] = index;
            count += plans[index].Excess <= mostExcess ? 1 : 0;
        }

        (KeyRow, SecondRow, ThirdRow) = Dearest(plans, taken.AsSpan(0, count), rows, prices);
        var key = rows[KeyRow].Weights;
        var second = rows[SecondRow].Weights;
        var third = rows[ThirdRow].Weights;
        foreach (var index in taken.AsSpan(0, count))
        {
            Low = double.MinNative(Low, key.Dot(plans[index].Totals));
            High = double.MaxNative(High, key.Dot(plans[index].Totals));
        }

        density = High > Low ? count / (High - Low) : 0;
        starts = ArrayPool<int>.Shared.Rent(count + 3);
        Plans = ArrayPool<int>.Shared.Rent(count);
        seconds = ArrayPool<double>.Shared.Rent(count);
        thirds = ArrayPool<double>.Shared.Rent(count);
        Array.Clear(starts, 0, count + 3);
        foreach (var index in taken.AsSpan(0, count))
        {
            starts[Bucket(key.Dot(plans[index].Totals)) + 2]++;
        }

        for (var bucket = 2; bucket < count + 3; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        foreach (var index in taken.AsSpan(0, count))
        {
            var totals = plans[index].Totals;
            var place = starts[Bucket(key.Dot(totals)) + 1]++;
            Plans[place] = index;
            seconds[place] = second.Dot(totals);
            thirds[place] = third.Dot(totals);
        }

        ArrayPool<int>.Shared.Return(taken);
    }

    public int KeyRow { get; }

    public int SecondRow { get; }

    public int ThirdRow { get; }

    /// <summary>No plan's value in the key row is less.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The number of the plan at each place.</summary>
    public int[] Plans { get; }

    /// <summary>Places that hold every plan whose value in the key row is in this range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) Between(double least, double most) => (starts[Bucket(least)], starts[Bucket(most) + 1]);

    /// <summary>
    /// The last of these places whose plan is within both rooms; less than the start if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastAtMost(double inSecond, double inThird, int start, int end) =>
        Vectors.LastAtMost(seconds, inSecond, thirds, inThird, start, end);

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(starts);
        ArrayPool<int>.Shared.Return(Plans);
        ArrayPool<double>.Shared.Return(seconds);
        ArrayPool<double>.Shared.Return(thirds);
    }

    // Judged by a sample, since the choice bears only on speed. Of fewer than three rows, one stands twice.
    private static (int, int, int) Dearest(
        ReadOnlySpan<PlanChange> plans,
        ReadOnlySpan<int> taken,
        Row[] rows,
        double[] prices
    )
    {
        var spreads = new double[rows.Length];
        var order = new int[rows.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            for (var sample = 0; sample < taken.Length; sample += 1 + (taken.Length / SampledPlans))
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
        density > 0
            ? double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((value - Low) * density, 0), count))
            : 0;
}
