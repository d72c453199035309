using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>What each unit's hazard can be in the plans of a knapsack that are within a box.</summary>
internal sealed class UnitRanges
{
    // A sum's rounding must not lose a plan between two boxes, so they overlap by this share.
    private const double Overlap = 1e-12;

    private readonly Knapsack knapsack;
    private readonly Box box;
    private readonly Sums[] units;
    private readonly Sums[] stages;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private UnitRanges(Knapsack knapsack, Box box, int length, SolveEffort effort)
    {
        this.knapsack = knapsack;
        this.box = box;
        var table = knapsack.Table;
        Length = length;
        ChoiceHazards = table.UnitHazards[length];
        units = new Sums[box.Above.Length];
        stages = new Sums[knapsack.Stages];
        Settled = new double[units.Length];
        knapsack.AddSettledUnitHazards(length, Settled);
        for (var unit = 0; unit < units.Length; unit++)
        {
            units[unit] = new(Settled[unit], Settled[unit], 0, 0);
        }

        for (var stage = 0; stage < stages.Length; stage++)
        {
            var unit = UnitOf(stage);
            if (unit == Units.None)
            {
                continue;
            }

            var own = new Sums(double.PositiveInfinity, 0, 0, 1);
            for (var choice = knapsack.Starts[stage]; choice < knapsack.Starts[stage + 1]; choice++)
            {
                var hazard = ChoiceHazards[knapsack.Source(choice)];
                own.Least = double.MinNative(own.Least, hazard);
                own.MostWorking = double.IsFinite(hazard) ? double.MaxNative(own.MostWorking, hazard) : own.MostWorking;
                own.MayFail |= double.IsFinite(hazard) ? 0 : 1;
            }

            stages[stage] = own;
            ref var sum = ref units[unit];
            sum = new(
                sum.Least + own.Least,
                sum.MostWorking + own.MostWorking,
                sum.MayFail + own.MayFail,
                sum.Open + 1
            );
        }

        effort.Spend(10 + (table.Stages / 4) + units.Length + (knapsack.Count / 4));
    }

    /// <summary>The number of the mission's length at which these hold.</summary>
    public int Length { get; }

    /// <summary>For each choice of the table, at that length.</summary>
    public double[] ChoiceHazards { get; }

    /// <summary>Each unit's hazard from the members that have one choice left.</summary>
    public double[] Settled { get; }

    public int Count => units.Length;

    /// <summary>Whether some unit cannot be within the box.</summary>
    public bool IsEmpty
    {
        get
        {
            for (var unit = 0; unit < units.Length; unit++)
            {
                var most = MayFail(unit) ? double.PositiveInfinity : units[unit].MostWorking * (1 + Overlap);
                if (Least(unit) > box.UpTo[unit] * (1 + Overlap) || most < box.Above[unit])
                {
                    return true;
                }
            }

            return false;
        }
    }

    public static UnitRanges[] AtEachLength(Knapsack knapsack, Box box, SolveEffort effort)
    {
        var ranges = new UnitRanges[knapsack.Table.Nodes];
        for (var length = 0; length < ranges.Length; length++)
        {
            ranges[length] = new(knapsack, box, length, effort);
        }

        return ranges;
    }

    public int UnitOf(int stage) => knapsack.Table.UnitOf[knapsack.Source(knapsack.Starts[stage])];

    public int OpenMembers(int unit) => units[unit].Open;

    public double Least(int unit) => Math.Max(units[unit].Least, box.Above[unit]);

    /// <summary>The sum of each member's least, which may lie below the box.</summary>
    public double LeastSum(int unit) => units[unit].Least;

    /// <summary>The most if no member is left failed, and never less than <see cref="Least"/>.</summary>
    public double MostWorking(int unit) => Math.Max(Least(unit), Math.Min(units[unit].MostWorking, box.UpTo[unit]));

    /// <summary>The sum of each member's most if it works, which may lie above the box.</summary>
    public double MostWorkingSum(int unit) => units[unit].MostWorking;

    public double Most(int unit) => MayFail(unit) ? double.PositiveInfinity : MostWorking(unit);

    public bool MayFail(int unit) =>
        double.IsInfinity(box.UpTo[unit]) && (units[unit].MayFail > 0 || double.IsInfinity(units[unit].Least));

    public (double Least, double MostWorking, bool MayFail) OfMember(int stage) =>
        (stages[stage].Least, stages[stage].MostWorking, stages[stage].MayFail > 0);

    /// <summary>Without the choices that would take their unit out of the box. Null if no plan is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Knapsack? WithinBox(List<int> kept)
    {
        if (IsEmpty)
        {
            return null;
        }

        kept.Clear();
        var hazards = ChoiceHazards;
        for (var stage = 0; stage < stages.Length; stage++)
        {
            var (least, most) = AllowedTo(stage);
            for (var choice = knapsack.Starts[stage]; choice < knapsack.Starts[stage + 1]; choice++)
            {
                if (hazards[knapsack.Source(choice)] is var hazard && hazard >= least && hazard <= most)
                {
                    kept.Add(choice);
                }
            }
        }

        return kept.Count == knapsack.Count ? knapsack : knapsack.Keep(kept);
    }

    private (double Least, double Most) AllowedTo(int stage)
    {
        var unit = UnitOf(stage);
        if (unit == Units.None || double.IsInfinity(units[unit].Least))
        {
            return (0, double.PositiveInfinity);
        }

        var own = stages[stage];
        var sum = units[unit];
        var othersMayFail = sum.MayFail > own.MayFail && double.IsInfinity(box.UpTo[unit]);
        var othersMost = (sum.MostWorking * (1 + Overlap)) - own.MostWorking;
        var othersLeast = Math.Max(0, (sum.Least * (1 - Overlap)) - own.Least);
        return (othersMayFail ? 0 : box.Above[unit] - othersMost, (box.UpTo[unit] * (1 + Overlap)) - othersLeast);
    }

    /// <param name="MayFail">How many members have a choice that leaves them failed.</param>
    /// <param name="Open">How many members have several choices.</param>
    private record struct Sums(double Least, double MostWorking, int MayFail, int Open);
}
