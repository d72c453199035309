using System.Runtime.CompilerServices;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Local;

/// <summary>One plan, which is changed move by move until it is within its caps and no move improves it.</summary>
/// <remarks>
/// Moves are ranked by what they gain for the resources that they take, and are made in batches, so that a large
/// diagram needs few passes. A batch that turns out badly is halved. Only single moves are foreseen exactly.
/// </remarks>
internal sealed class Descent
{
    // A batch takes this share of what is to be shed or filled. Importances change little over so much.
    private const double BatchShare = 0.25;

    // Pairs are sought among this many of the best moves up and down, and this many of the best pairs are tried.
    private const int PairedMoves = 40;
    private const int PairsTried = 3;

    // A gain below this share of the hazard may be rounding.
    private const double LeastGain = 1e-11;

    private readonly SearchSpace space;
    private readonly ImportanceModel model;
    private readonly Totals[] totalsOf;
    private readonly int[] componentOf;
    private readonly double[] durations;
    private readonly double[] rises;
    private readonly double[] keys;
    private readonly int[] ranked;
    private readonly bool[] isInBatch;
    private readonly List<(int Option, int Before, double Rise)> batch = [];
    private bool areRisesKnown;

    public Descent(SearchSpace space, ImportanceModel model)
    {
        this.space = space;
        this.model = model;
        totalsOf = space.Options.Each(option => new Totals(option.Cost, option.Load, 0, option.DefersAlert ? 1 : 0));
        componentOf = space.Options.Each(option => option.Component);
        durations = space.Options.Each(option => option.Duration);
        rises = new double[totalsOf.Length];
        keys = new double[totalsOf.Length];
        ranked = new int[totalsOf.Length];
        Picks = new int[space.Options.Components];
        IsLocked = new bool[Picks.Length];
        isInBatch = new bool[Picks.Length];
    }

    /// <summary>An option for each component. Whoever changes them calls <see cref="Refresh"/>.</summary>
    public int[] Picks { get; }

    /// <summary>The components that no move may change.</summary>
    public bool[] IsLocked { get; }

    public Totals Sum { get; private set; }

    /// <summary>On cost, load and deferred alerts.</summary>
    public Totals Caps { get; set; }

    public double LongestTask { get; set; }

    /// <summary>What a unit of each capped total weighs against the others.</summary>
    public Totals Prices { get; set; }

    /// <summary>By how much the plan is over its caps, at their prices.</summary>
    public double Overuse => OveruseOf(Sum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        var sum = new Totals(0, 0, model.Evaluate(Picks));
        foreach (var pick in Picks)
        {
            sum += totalsOf[pick];
        }

        Sum = sum;
        areRisesKnown = false;
    }

    /// <summary>Gives up what adds least hazard for the overuse that it ends, as far as the system can work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shed()
    {
        while (Overuse is > 0 and var overuse)
        {
            var count = 0;
            foreach (var option in Moves())
            {
                var relief = overuse - OveruseOf(Sum + Change(option));
                if (relief > 1e-12 * overuse)
                {
                    keys[count] = rises[option] / relief;
                    ranked[count++] = option;
                }
            }

            var sum = Sum;
            foreach (var option in Ranked(count))
            {
                if (OveruseOf(sum + Change(option)) < OveruseOf(sum) && TryAddToBatch(option))
                {
                    sum += Change(option);
                    if (OveruseOf(sum) <= (1 - BatchShare) * overuse)
                    {
                        break;
                    }
                }
            }

            // Moves that are harmless alone may not be so together, as when each takes out one of two spares.
            var before = Sum.Hazard;
            if (!TryBatch(rise => Overuse < overuse && Sum.Hazard <= (1.05 * before) + (2 * Math.Max(0, rise))))
            {
                return;
            }
        }
    }

    /// <summary>Makes single moves and pairs of moves that lower the hazard, until none does.</summary>
    public void Improve()
    {
        do
        {
            Lower(new(0, 0, 1), Prices, Caps with { Hazard = double.PositiveInfinity });
        } while (TryExchange());
    }

    /// <summary>Lowers one total with single moves that keep the hazard within a cap.</summary>
    public void Trim(Totals goal, double mostHazard) => Lower(goal, new(0, 0, 1), Caps with { Hazard = mostHazard });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithin(Totals sum, Totals caps) =>
        sum.Cost <= caps.Cost && sum.Load <= caps.Load && sum.Hazard <= caps.Hazard && sum.Deferred <= caps.Deferred;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Lower(Totals goal, Totals prices, Totals caps)
    {
        while (IsWithin(Sum, caps))
        {
            var before = goal.Dot(Sum);
            var count = 0;
            foreach (var option in Moves())
            {
                var change = Change(option);
                if (goal.Dot(change) < -LeastGain * before && IsWithin(Sum + change, caps))
                {
                    keys[count] = goal.Dot(change) / Math.Max(prices.Dot(change), 1e-100);
                    ranked[count++] = option;
                }
            }

            var sum = Sum;
            var batchCaps = ((1 - BatchShare) * Sum) + (BatchShare * caps);
            foreach (var option in Ranked(count))
            {
                sum += IsWithin(sum + Change(option), caps) && TryAddToBatch(option) ? Change(option) : default;
                if (!IsWithin(sum, batchCaps))
                {
                    break;
                }
            }

            if (!TryBatch(_ => goal.Dot(Sum) < before && IsWithin(Sum, caps)))
            {
                return;
            }
        }
    }

    // A pair that lessens the overuse is taken whatever it does to the hazard.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryExchange()
    {
        Span<int> ups = stackalloc int[PairedMoves];
        Span<int> downs = stackalloc int[PairedMoves];
        ups = BestMoves(up: true, ups);
        downs = BestMoves(up: false, downs);
        Span<Totals> downChanges = stackalloc Totals[downs.Length];
        for (var index = 0; index < downs.Length; index++)
        {
            downChanges[index] = Change(downs[index]);
        }

        var overuse = Overuse;
        var before = Sum.Hazard;
        Span<double> pairKeys = stackalloc double[ups.Length];
        Span<int> pairs = stackalloc int[ups.Length];
        var count = 0;
        for (var up = 0; up < ups.Length; up++)
        {
            var raised = Sum + Change(ups[up]);
            var least = overuse > 0 ? double.PositiveInfinity : before * (1 - LeastGain);
            var partner = -1;
            for (var down = 0; down < downs.Length; down++)
            {
                if (
                    raised.Hazard + downChanges[down].Hazard < least
                    && OveruseOf(raised + downChanges[down]) <= overuse * (1 - LeastGain)
                    && componentOf[ups[up]] != componentOf[downs[down]]
                )
                {
                    least = raised.Hazard + downChanges[down].Hazard;
                    partner = down;
                }
            }

            pairKeys[count] = least;
            pairs[count] = (up * PairedMoves) + partner;
            count += partner >= 0 ? 1 : 0;
        }

        space.Effort.Spend(ups.Length * downs.Length / 4);
        pairKeys[..count].Sort(pairs[..count]);
        foreach (var pair in pairs[..Math.Min(count, PairsTried)])
        {
            TryAddToBatch(ups[pair / PairedMoves]);
            TryAddToBatch(downs[pair % PairedMoves]);
            if (TryBatch(_ => overuse > 0 ? Overuse < overuse : Overuse == 0 && Sum.Hazard < before, fewest: 2))
            {
                return true;
            }
        }

        return false;
    }

    // The moves that gain most for what they take, or that lose least for what they free.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> BestMoves(bool up, Span<int> into)
    {
        var count = 0;
        foreach (var option in Moves())
        {
            var change = Change(option);
            if (change.Hazard < 0 == up)
            {
                var resources = up ? Prices.Dot(change) : -Prices.Dot(change);
                keys[count] = (change.Hazard + 1e-200) / Math.Max(resources, 1e-100);
                ranked[count++] = option;
            }
        }

        var best = Ranked(count)[..Math.Min(count, into.Length)];
        best.CopyTo(into);
        return into[..best.Length];
    }

    // The options that may be taken. They share their array with the ranking, which is written no faster than read.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Moves()
    {
        if (!areRisesKnown)
        {
            model.Rises(Picks, rises);
            areRisesKnown = true;
        }

        var count = 0;
        for (var option = 0; option < rises.Length; option++)
        {
            var component = componentOf[option];
            var isOpen = !IsLocked[component] & (Picks[component] != option) & (durations[option] <= LongestTask);
            ranked[count] = option;
            count += isOpen & double.IsFinite(rises[option]) ? 1 : 0;
        }

        space.Effort.Spend(5 + (2 * rises.Length / 3));
        return ranked.AsSpan(0, count);
    }

    private ReadOnlySpan<int> Ranked(int count)
    {
        Array.Sort(keys, ranked, 0, count);
        space.Effort.Spend((long)count * int.Log2(count + 1) / 2);
        return ranked.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Totals Change(int option) =>
        (totalsOf[option] - totalsOf[Picks[componentOf[option]]]) with
        {
            Hazard = rises[option],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OveruseOf(Totals sum) =>
        (Prices.Cost * double.MaxNative(0, sum.Cost - Caps.Cost))
        + (Prices.Load * double.MaxNative(0, sum.Load - Caps.Load))
        + (Prices.Deferred * double.MaxNative(0, sum.Deferred - Caps.Deferred));

    private bool TryAddToBatch(int option)
    {
        var component = componentOf[option];
        if (isInBatch[component])
        {
            return false;
        }

        isInBatch[component] = true;
        batch.Add((option, Picks[component], rises[option]));
        return true;
    }

    /// <param name="isGood">Judges the changed plan, given the rise in hazard that was foreseen.</param>
    private bool TryBatch(Func<double, bool> isGood, int fewest = 1)
    {
        var before = Sum;
        var isMade = false;
        for (var count = batch.Count; count >= fewest && !isMade; count /= 2)
        {
            var rise = 0.0;
            for (var index = 0; index < count; index++)
            {
                Picks[componentOf[batch[index].Option]] = batch[index].Option;
                rise += batch[index].Rise;
            }

            Refresh();
            isMade = double.IsFinite(Sum.Hazard) && isGood(rise);
            if (!isMade)
            {
                Undo(before);
            }
        }

        foreach (var move in batch)
        {
            isInBatch[componentOf[move.Option]] = false;
        }

        batch.Clear();
        return isMade;
    }

    // The rises are still those of the plan before the batch.
    private void Undo(Totals before)
    {
        foreach (var move in batch)
        {
            Picks[componentOf[move.Option]] = move.Before;
        }

        Sum = before;
        areRisesKnown = true;
    }
}
