using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// Given two lists of partial plans, finds the pairs, one from each list, whose sum is within every row and has the
/// least objective.
/// </summary>
/// <remarks>
/// <para>
/// Method: what a plan leaves unused of a priced row takes up room just as excess does, so the partner of a partial
/// plan lies in a narrow window of that row, which a <see cref="RowIndex"/> finds. Every pair within the room holds a
/// partial plan with little excess, and those are few. So one sweep indexes only the few of the second list, and
/// another only the few of the first. The limits tighten as pairs are found.
/// </para>
/// <para>
/// Limits: it knows only the rows, so whether a pair is a real plan is for the <see cref="Incumbent"/> to say. Where
/// prices are 0 or many partial plans tie, the windows are wide and the work nears the product of the lists' lengths.
/// </para>
/// </remarks>
/// <param name="allowance">What is taken off the hazard row.</param>
/// <param name="wanted">How many pairs at most. If that many are found, any others are no better than the last.</param>
internal sealed class MeetInTheMiddle(
    Relaxation relaxation,
    Measure objective,
    Figures limits,
    double allowance,
    int wanted,
    SolveEffort effort
)
{
    // The room often shrinks in the first sweep, so that one indexes partners only up to this share of their greatest
    // excess, even where the room is wide. The second sweep covers the rest, so the share bears only on speed.
    private const double FirstSweepShare = 0.7;

    private readonly Row[] rows = relaxation.Rows;
    private readonly Totals origin = relaxation.Knapsack.Sum(relaxation.Base);
    private readonly double[] rooms = new double[relaxation.Rows.Length];
    private readonly PriorityQueue<Pair, double> best = new();
    private double room;

    /// <summary>The pairs that the rows allow, best first.</summary>
    public Pair[] Best(ReadOnlySpan<PlanChange> first, ReadOnlySpan<PlanChange> second)
    {
        SetLimits(limits);

        var little = Math.Min(room / 2, FirstSweepShare * MostExcess(second));
        Sweep(first, above: -1, second, upTo: little, swapped: false);
        Sweep(second, above: little, first, upTo: room - little, swapped: true);
        var found = new Pair[best.Count];
        while (best.Count > 0)
        {
            found[best.Count - 1] = best.Dequeue();
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MostExcess(ReadOnlySpan<PlanChange> plans)
    {
        var most = 0.0;
        foreach (ref readonly var plan in plans)
        {
            most = double.MaxNative(most, plan.Excess);
        }

        return most;
    }

    // Pairs the plans above one excess with the partners up to another.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(
        ReadOnlySpan<PlanChange> plans,
        double above,
        ReadOnlySpan<PlanChange> partners,
        double upTo,
        bool swapped
    )
    {
        using var index = new RowIndex(partners, upTo, rows, relaxation.Prices);
        var key = rows[index.KeyRow].Weights;
        var second = rows[index.SecondRow].Weights;
        var third = rows[index.ThirdRow].Weights;
        var price = relaxation.Prices[index.KeyRow];

        // A plan whose unused part of the row takes up all the room lies on the window's very edge.
        var error = 4 * (RoundingError(index.KeyRow) + (Relaxation.SumError * Math.Abs(rooms[index.KeyRow])));
        foreach (ref readonly var plan in plans)
        {
            var most = rooms[index.KeyRow] - key.Dot(plan.Totals);
            var least = price > 0 ? most - error - ((room - plan.Excess) / price) : index.Low;
            if ((plan.Excess <= above) | (plan.Excess > room) | (most < index.Low) | (least > index.High))
            {
                continue;
            }

            var (start, end) = index.Between(least, most);
            var inSecond = second.Dot(plan.Totals);
            var inThird = third.Dot(plan.Totals);
            effort.Spend(1 + ((end - start) / 8));
            while (true)
            {
                end = index.LastAtMost(rooms[index.SecondRow] - inSecond, rooms[index.ThirdRow] - inThird, start, end);
                if (end < start)
                {
                    break;
                }

                ref readonly var partner = ref partners[index.Plans[end]];
                Consider(
                    swapped ? partner.Tag : plan.Tag,
                    swapped ? plan.Tag : partner.Tag,
                    plan.Totals + partner.Totals
                );
            }
        }
    }

    // The rounding in a row's value at the base, which can be large where the base holds a hopeless choice.
    private double RoundingError(int row) => Relaxation.SumError * rows[row].Weights.Dot(origin);

    private void SetLimits(Figures within)
    {
        room = relaxation.Room(within, allowance);
        for (var row = 0; row < rows.Length; row++)
        {
            var ceiling = relaxation.Ceiling(row, within) + rows[row].OfHazard(allowance);
            rooms[row] = ceiling - rows[row].Weights.Dot(origin) + RoundingError(row);
        }
    }

    private void Consider(int first, int second, Totals change)
    {
        effort.Spend(1);
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row].Weights.Dot(change) > rooms[row])
            {
                return;
            }
        }

        effort.Spend(10);
        var claim = double.NegativeInfinity;
        for (var row = 0; row < rows.Length; row++)
        {
            var value =
                rows[row].Weights.Dot(origin + change)
                + rows[row].Constant
                - RoundingError(row)
                - rows[row].OfHazard(allowance);
            claim = rows[row].Measure == objective ? Math.Max(claim, value) : claim;
        }

        best.Enqueue(new(first, second, claim), -claim);
        if (best.Count > wanted)
        {
            best.Dequeue();
        }

        if (best.Count == wanted)
        {
            var worst = best.Peek().Claim;
            SetLimits(limits.With(objective, worst - (Figures.Noise(objective, Math.Abs(worst)) / 10) - 1e-300));
        }
    }

    /// <summary>Two partial plans, by their sets, with the least that the objective of their whole can be.</summary>
    internal readonly record struct Pair(int First, int Second, double Claim);
}
