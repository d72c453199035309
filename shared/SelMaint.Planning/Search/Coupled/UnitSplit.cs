namespace SelMaint.Planning.Search.Coupled;

/// <summary>
/// The unit in which a <see cref="JensenBound"/> falls furthest short, and the two ways to narrow it.
/// </summary>
/// <param name="Shortfall">In hazard, at the two ends of what the unit's choices allow.</param>
/// <param name="OfChord">The part of that which only a narrower box can mend.</param>
internal readonly record struct UnitSplit(int Unit, double Shortfall, double OfChord)
{
    // A split at the bound's point raises the bound on both sides, and one in the middle narrows both. This is between.
    private const double ShareOfPoint = 0.5;

    // A box does not hold a unit of several members to its range, so it is split only while the chord is to blame for
    // this share of the shortfall.
    private const double ChordShareForBox = 0.1;

    // A range that starts at 0 is taken to start this far below its end, on a logarithmic scale.
    private const double WidestLogRange = 15;

    /// <summary>Null if every unit has only one hazard left.</summary>
    /// <param name="bound">Null if no tangent could be taken. The widest range is then chosen.</param>
    public static UnitSplit? Choose(UnitRanges ranges, JensenBound? bound)
    {
        UnitSplit? worst = null;
        for (var unit = 0; unit < ranges.Count; unit++)
        {
            var least = ranges.LeastSum(unit);
            var most = ranges.MayFail(unit) ? double.PositiveInfinity : ranges.MostWorkingSum(unit);
            if (ranges.OpenMembers(unit) == 0 || !(most > least) || double.IsInfinity(ranges.Least(unit)))
            {
                continue;
            }

            var hasChord = bound is not null && ranges.OpenMembers(unit) > 1;
            var ofChord = hasChord ? 4 * bound!.ChordShortfall(unit, ranges.Least(unit), ranges.MostWorking(unit)) : 0;
            var shortfall = bound is null ? most - least : bound.Shortfall(unit, least) + bound.Shortfall(unit, most);
            worst = shortfall + ofChord <= worst?.Shortfall ? worst : new(unit, shortfall + ofChord, ofChord);
        }

        return worst;
    }

    /// <summary>Two parts that together hold every plan of the knapsack that is within the box.</summary>
    /// <param name="logRisk">The unit's, at the bound's point.</param>
    public (Knapsack? Knapsack, Box Box)[] Halves(Knapsack knapsack, Box box, UnitRanges ranges, double logRisk)
    {
        var least = ranges.Least(Unit);
        var most = ranges.MostWorking(Unit);
        var hazard = Between(least, most, JensenBound.HazardAt(logRisk));
        var isChordToBlame = OfChord > Math.Max(0, ChordShareForBox * Shortfall) && most > least * (1 + 1e-6);
        if (ranges.MayFail(Unit) || isChordToBlame)
        {
            var (lower, upper) = box.Split(Unit, ranges.MayFail(Unit) ? Box.Failed : hazard);
            return [(knapsack, upper), (knapsack, lower)];
        }

        var stage = WidestMember(knapsack, ranges);
        var (low, high) = ranges.OfMember(stage);
        var cut = ranges.OpenMembers(Unit) == 1 ? hazard - ranges.Settled[Unit] : (low + high) / 2;
        cut = cut >= low && cut < high ? cut : low;
        return [(Side(knapsack, stage, each => each > cut), box), (Side(knapsack, stage, each => each <= cut), box)];
    }

    private static double Between(double least, double most, double atPoint)
    {
        var high = Math.Log(most);
        var low = Math.Max(Math.Log(least), high - WidestLogRange);
        var point = Math.Max(low, Math.Min(high, Math.Log(atPoint)));
        return Math.Exp((ShareOfPoint * point) + ((1 - ShareOfPoint) * (low + high) / 2));
    }

    private static Knapsack? Side(Knapsack knapsack, int stage, Func<double, bool> keeps)
    {
        var kept = new List<int>(knapsack.Count);
        for (var choice = 0; choice < knapsack.Count; choice++)
        {
            var isOfOther = choice < knapsack.Starts[stage] || choice >= knapsack.Starts[stage + 1];
            if (isOfOther || keeps(knapsack.Table.UnitHazards[knapsack.Source(choice)]))
            {
                kept.Add(choice);
            }
        }

        return knapsack.Keep(kept);
    }

    private int WidestMember(Knapsack knapsack, UnitRanges ranges)
    {
        var unit = Unit;
        return Enumerable
            .Range(0, knapsack.Stages)
            .Where(stage => ranges.UnitOf(stage) == unit)
            .MaxBy(stage => ranges.OfMember(stage).MostWorking - ranges.OfMember(stage).Least);
    }
}
