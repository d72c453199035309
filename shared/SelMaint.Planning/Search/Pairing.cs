using System.Buffers;
using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// Meets in the middle: finds the best plans that one partial plan from each half makes. What a plan leaves unused of a priced row takes up
/// room just as excess does, so the partner of a partial plan lies in a narrow window of that row, and the second half is bucketed by it.
/// </summary>
internal sealed class Pairing(Relaxation relaxation, Measure objective, WorkMeter meter)
{
    private readonly Row[] rows = relaxation.Rows;
    private readonly Totals origin = relaxation.Knapsack.Sum(relaxation.Base);
    private readonly double[] rooms = new double[relaxation.Rows.Length];
    private readonly PriorityQueue<(int, int), double> best = new();
    private double room;

    /// <summary>The pairs that the rows allow, by their trails, best first, each with the least that its objective can be.</summary>
    /// <param name="allowance">What is taken off the hazard row.</param>
    /// <param name="wanted">How many at most. If that many are returned, any others are no better than the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<(int First, int Second, double Claim)> Best(
        ReadOnlySpan<Change> first, ReadOnlySpan<Change> second, Figures limits, double allowance, int wanted)
    {
        var (key, low, high) = KeyRow(second);
        var (weights, price, buckets) = (rows[key].Weights, relaxation.Prices[key], second.Length);
        var (density, blur) = (high > low ? buckets / (high - low) : 0, 4 * Blur(key));
        var starts = ArrayPool<int>.Shared.Rent(buckets + 2);
        var (sorted, excesses) = (ArrayPool<int>.Shared.Rent(buckets), ArrayPool<double>.Shared.Rent(buckets + Vectors.Padding));
        Array.Clear(starts, 0, buckets + 2);
        foreach (ref readonly var plan in second)
        {
            starts[Bucket(weights.Dot(plan.Totals), low, density, buckets) + 2]++;
        }

        for (var bucket = 2; bucket < buckets + 2; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }

        for (var index = 0; index < second.Length; index++)
        {
            var place = starts[Bucket(weights.Dot(second[index].Totals), low, density, buckets) + 1]++;
            (sorted[place], excesses[place]) = (index, second[index].Excess);
        }

        Aim(limits, allowance);
        foreach (ref readonly var one in first)
        {
            var most = rooms[key] - weights.Dot(one.Totals);
            var least = price > 0 ? most - blur - ((room - one.Excess) / price) : low;
            if (one.Excess > room || most < low || least > high)
            {
                continue;
            }

            var (start, end) = (starts[Bucket(least, low, density, buckets)], starts[Bucket(most, low, density, buckets) + 1]);
            meter.Spend(2 + ((end - start) / 4));
            while ((end = Vectors.LastAtMost(excesses, room - one.Excess, start, end)) >= start)
            {
                ref readonly var other = ref second[sorted[end]];
                if (Fits(one.Totals + other.Totals))
                {
                    Keep((one.Tag, other.Tag), one.Totals + other.Totals, limits, allowance, wanted);
                }
            }
        }

        ArrayPool<int>.Shared.Return(starts);
        ArrayPool<int>.Shared.Return(sorted);
        ArrayPool<double>.Shared.Return(excesses);
        var found = new List<(int, int, double)>(best.Count);
        while (best.TryDequeue(out var pair, out var negated))
        {
            found.Add((pair.Item1, pair.Item2, -negated));
        }

        found.Reverse();
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bucket(double value, double low, double density, int buckets) =>
        density > 0 ? double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative((value - low) * density, 0), buckets - 1)) : 0;

    // The rounding in a row's value at the base, which can be large where the base holds a hopeless choice.
    private double Blur(int row) => Relaxation.SumError * rows[row].Weights.Dot(origin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Row, double Low, double High) KeyRow(ReadOnlySpan<Change> plans)
    {
        var (key, widest) = ((0, 0.0, 0.0), -1.0);
        for (var row = 0; row < rows.Length; row++)
        {
            var (weights, low, high, sum) = (rows[row].Weights, 0.0, 0.0, 0.0);
            foreach (ref readonly var plan in plans)
            {
                var value = weights.Dot(plan.Totals);
                (low, high, sum) = (double.MinNative(low, value), double.MaxNative(high, value), sum + Math.Abs(value));
            }

            (key, widest) = relaxation.Prices[row] * sum > widest ? ((row, low, high), relaxation.Prices[row] * sum) : (key, widest);
        }

        return key;
    }

    private void Aim(Figures limits, double allowance)
    {
        room = relaxation.Room(limits, allowance);
        for (var row = 0; row < rows.Length; row++)
        {
            rooms[row] =
                relaxation.Ceiling(row, limits) + (rows[row].Measure == Measure.Hazard ? allowance : 0) - rows[row].Weights.Dot(origin) + Blur(row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Fits(Totals change)
    {
        for (var row = 0; row < rooms.Length; row++)
        {
            if (rows[row].Weights.Dot(change) > rooms[row])
            {
                return false;
            }
        }

        return true;
    }

    private void Keep((int, int) pair, Totals change, Figures limits, double allowance, int wanted)
    {
        meter.Spend(10);
        var claim = double.NegativeInfinity;
        for (var row = 0; row < rows.Length; row++)
        {
            var value = rows[row].Weights.Dot(origin + change) + rows[row].Constant - Blur(row) - (objective == Measure.Hazard ? allowance : 0);
            claim = rows[row].Measure == objective ? Math.Max(claim, value) : claim;
        }

        if (best.Count < wanted)
        {
            best.Enqueue(pair, -claim);
        }
        else
        {
            best.EnqueueDequeue(pair, -claim);
        }

        if (best.Count == wanted && best.TryPeek(out _, out var negated))
        {
            Aim(limits.With(objective, -negated - (Figures.Noise(objective, Math.Abs(negated)) / 10) - 1e-300), allowance);
        }
    }
}
