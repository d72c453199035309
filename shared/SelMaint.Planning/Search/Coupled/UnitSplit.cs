using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>The unit in which a <see cref="JensenBound"/> falls furthest short, and how to narrow it.</summary>
/// <param name="Ranges">At the length of the mission where it falls furthest short.</param>
/// <param name="Shortfall">In hazard, at the two ends of what the unit's choices allow.</param>
/// <param name="OfChord">The part of that which a narrower box would mend.</param>
internal sealed record UnitSplit(UnitRanges Ranges, int Unit, double Shortfall, double OfChord)
{
    // A split at the bound's point raises the bound on both sides, and one in the middle narrows both. This is between.
    private const double ShareOfPoint = 0.5;

    // A box does not hold a unit of several members to its range, so it is split only while the chord is to blame for
    // this share of the shortfall.
    private const double ChordShareForBox = 0.1;

    // A range that starts at 0 is taken to start this far below its end, on a logarithmic scale.
    private const double WidestLogRange = 15;

    /// <summary>Null if every unit has only one hazard left.</summary>
    /// <param name="terms">Null if no tangent could be taken. The widest range is then chosen.</param>
    public static UnitSplit? Choose(UnitRanges[] ranges, UnitTerms[]? terms, SolveEffort effort)
    {
        UnitSplit? worst = null;
        for (var unit = 0; unit < ranges[0].Count; unit++)
        {
            UnitSplit? own = null;
            var sum = 0.0;
            foreach (var of in ranges)
            {
                var split = At(of, unit, terms?[of.Length]);
                sum += split?.Shortfall ?? 0;
                own = split is null || split.Shortfall <= own?.Shortfall ? own : split;
            }

            // A box is of one length only.
            own = own is null || ranges.Length == 1 ? own : own with { Shortfall = sum, OfChord = 0 };
            worst = own is null || own.Shortfall <= worst?.Shortfall ? worst : own;
        }

        effort.Spend(20L * ranges.Length * ranges[0].Count);
        return worst;
    }

    /// <summary>Two parts that together hold every plan of the knapsack that is within the box.</summary>
    public (Knapsack? Knapsack, Box Box)[] Halves(Knapsack knapsack, Box box, TangentPoint point)
    {
        var least = Ranges.Least(Unit);
        var most = Ranges.MostWorking(Unit);
        var hazard = Between(least, most, TangentPoint.HazardAt(point.LogRisks[Ranges.Length][Unit]));
        var stage = WidestMember(knapsack);
        var (low, high, mayFail) = Ranges.OfMember(stage);
        if (!mayFail && OfChord > Math.Max(0, ChordShareForBox * Shortfall) && most > least * (1 + 1e-6))
        {
            var (lower, upper) = box.Split(Unit, hazard);
            return [(knapsack, upper), (knapsack, lower)];
        }

        var cut = Ranges.OpenMembers(Unit) == 1 ? hazard - Ranges.Settled[Unit] : (low + high) / 2;
        cut =
            mayFail ? double.MaxValue
            : cut >= low && cut < high ? cut
            : low;
        return [(Side(knapsack, stage, each => each > cut), box), (Side(knapsack, stage, each => each <= cut), box)];
    }

    private static UnitSplit? At(UnitRanges ranges, int unit, UnitTerms? terms)
    {
        var least = ranges.LeastSum(unit);
        var most = ranges.MayFail(unit) ? double.PositiveInfinity : ranges.MostWorkingSum(unit);
        if (!(most > least))
        {
            return null;
        }

        var hasChord = terms is not null && ranges.OpenMembers(unit) > 1;

        // A parabola through the chord's ends is this many times as far off at twice the distance.
        var ofChord = hasChord ? 4 * terms!.ChordShortfall(unit, ranges.Least(unit), ranges.MostWorking(unit)) : 0;
        var shortfall = terms is null ? most - least : terms.Shortfall(unit, least) + terms.Shortfall(unit, most);
        return new(ranges, unit, shortfall + ofChord, ofChord);
    }

    private static double Between(double least, double most, double atPoint)
    {
        var high = Math.Log(most);
        var low = Math.Max(Math.Log(least), high - WidestLogRange);
        var point = Math.Max(low, Math.Min(high, Math.Log(atPoint)));
        return Math.Exp((ShareOfPoint * point) + ((1 - ShareOfPoint) * (low + high) / 2));
    }

    private Knapsack? Side(Knapsack knapsack, int stage, Func<double, bool> keeps)
    {
        var kept = new List<int>(knapsack.Count);
        for (var choice = 0; choice < knapsack.Count; choice++)
        {
            var isOfOther = choice < knapsack.Starts[stage] || choice >= knapsack.Starts[stage + 1];
            if (isOfOther || keeps(Ranges.ChoiceHazards[knapsack.Source(choice)]))
            {
                kept.Add(choice);
            }
        }

        return knapsack.Keep(kept);
    }

    private int WidestMember(Knapsack knapsack) =>
        Enumerable
            .Range(0, knapsack.Stages)
            .Where(stage => Ranges.UnitOf(stage) == Unit)
            .MaxBy(stage =>
                Ranges.OfMember(stage) is (var least, var most, MayFail: false) ? most - least : double.PositiveInfinity
            );
}
