using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>Each unit's term of a <see cref="JensenBound"/>, at one length of the mission.</summary>
/// <remarks>
/// A worse unit never makes the system better, so a term keeps its greatest value from q = a / (a + b) on. It is then
/// concave in the unit's hazard, so where several members are open, its chord lies below it and is a sum over them.
/// </remarks>
internal sealed class UnitTerms(Units units, SolveEffort effort)
{
    // A unit with this hazard is as good as failed, and both its chances still have logarithms.
    private const double MostHazardAtPoint = 20;

    // Far more than the rounding of an importance, and too little to matter to a ceiling.
    private const double CeilingMargin = 1e-9;

    private readonly Chances[] chances = new Chances[units.Circuit.Slots];
    private readonly Chances[] derivatives = new Chances[units.Circuit.Slots];
    private readonly Term[] terms = new Term[units.Count];
    private readonly double[] atLeast = new double[units.Count];
    private readonly double[] slopes = new double[units.Count];

    /// <summary>The hazard of all stages, and of the worst, at the point of the ranges nearest to these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Sum, double Worst) Evaluate(UnitRanges ranges, double[] logRisks)
    {
        for (var unit = 0; unit < terms.Length; unit++)
        {
            // A tangent at a risk above 0 would fall without end towards a unit that cannot fail.
            var least = ranges.Least(unit);
            var wanted = Math.Min(MostHazardAtPoint, TangentPoint.HazardAt(logRisks[unit]));
            var hazard = least == 0 ? 0 : Math.Max(least, Math.Min(ranges.Most(unit), wanted));
            chances[RiskCircuit.FirstInput + unit] = Chances.Of(hazard);
            terms[unit] = new(hazard, 0, 0, 0, 0);
        }

        effort.Spend(10 * terms.Length);
        units.Circuit.Evaluate(chances);
        var sum = 0.0;
        var worst = 0.0;
        foreach (var root in units.Circuit.Roots)
        {
            sum += chances[root].Hazard;
            worst = Math.Max(worst, chances[root].Hazard);
        }

        return (sum, worst);
    }

    /// <inheritdoc cref="RiskCircuit.PartialDerivatives" path="/param"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(double? weight)
    {
        units.Circuit.PartialDerivatives(chances, derivatives, weight);
        for (var unit = 0; unit < terms.Length; unit++)
        {
            var at = chances[RiskCircuit.FirstInput + unit];
            var by = derivatives[RiskCircuit.FirstInput + unit];
            var a = at.Fails * by.Fails;
            var b = at.Works * by.Works;

            // A unit whose least is beyond the most stays there, which cannot make the system worse.
            if (a > 0 && terms[unit].Hazard <= MostHazardAtPoint)
            {
                var peak = new Chances(a / (a + b), b / (a + b)).Hazard;
                terms[unit] = new(terms[unit].Hazard, Math.Log(at.Fails), a, b, peak);
            }
        }

        effort.Spend(5 * terms.Length);
    }

    /// <summary>Adds each choice's part of the terms, which is never negative.</summary>
    /// <returns>The rest of them, and the size of what that was summed from.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Constant, double Magnitude) AddTo(double[] byChoice, Knapsack knapsack, UnitRanges ranges)
    {
        var rest = 0.0;
        var magnitude = 0.0;
        for (var unit = 0; unit < terms.Length; unit++)
        {
            var term = terms[unit];
            var least = ranges.Least(unit);
            var most = ranges.MostWorking(unit);
            atLeast[unit] = term.At(least);
            var hasChord = ranges.OpenMembers(unit) > 1 && most > least * (1 + 1e-9) && term.A > 0;
            slopes[unit] = hasChord ? Math.Max(0, term.At(most) - atLeast[unit]) / (most - least) : 0;
            var belowBox = hasChord ? slopes[unit] * (least - ranges.LeastSum(unit)) : 0;
            rest += atLeast[unit] - belowBox;
            magnitude += Math.Abs(atLeast[unit]) + belowBox + (term.A * (1 - term.LogRisk)) + term.B;
        }

        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            var unit = ranges.UnitOf(stage);
            if (unit != Units.None && terms[unit].A > 0)
            {
                AddTo(byChoice, knapsack, ranges, stage);
            }
        }

        effort.Spend((8 * terms.Length) + (knapsack.Count / 2));
        return (rest, magnitude);
    }

    /// <summary>
    /// These ceilings on the units' hazards, lowered to where one unit alone adds so much hazard to that at the point.
    /// A stage's reliability is linear in each unit's.
    /// </summary>
    public double[] Ceilings(double[] upTo, double spareHazard)
    {
        double[] ceilings = [.. upTo];
        var spareShare = Precision.Failure(spareHazard) * (1 + CeilingMargin);
        for (var unit = 0; unit < ceilings.Length; unit++)
        {
            var by = derivatives[RiskCircuit.FirstInput + unit];
            var importance = (by.Fails * (1 - CeilingMargin)) - by.Works;
            var risk = chances[RiskCircuit.FirstInput + unit].Fails + (spareShare / importance);

            // Nearer to 1 a risk no longer fixes its hazard to within the margin.
            if (importance > 0 && risk < 0.999)
            {
                ceilings[unit] = Math.Min(ceilings[unit], Precision.Hazard(risk) * (1 + CeilingMargin));
            }
        }

        return ceilings;
    }

    /// <summary>How far the bound falls short where one unit alone moves from the point to this hazard.</summary>
    public double Shortfall(int unit, double hazard)
    {
        var by = derivatives[RiskCircuit.FirstInput + unit];
        var rise = Precision.Failure(hazard) - chances[RiskCircuit.FirstInput + unit].Fails;
        var lost = Math.Min(1 - 1e-12, (by.Fails - by.Works) * rise);
        return -Math.Log(1 - lost) - terms[unit].At(hazard);
    }

    /// <summary>How far the chord of a unit's term lies below it in the middle of a range.</summary>
    public double ChordShortfall(int unit, double least, double most) =>
        terms[unit].At((least + most) / 2) - ((terms[unit].At(least) + terms[unit].At(most)) / 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTo(double[] byChoice, Knapsack knapsack, UnitRanges ranges, int stage)
    {
        var unit = ranges.UnitOf(stage);
        var hazards = ranges.ChoiceHazards;
        var end = knapsack.Starts[stage + 1];
        if (ranges.OpenMembers(unit) > 1)
        {
            // A failed member counts as its worst that works, which keeps the sum on the chord.
            var (least, mostWorking, _) = ranges.OfMember(stage);
            for (var choice = knapsack.Starts[stage]; choice < end && slopes[unit] > 0; choice++)
            {
                byChoice[choice] +=
                    slopes[unit] * (double.MinNative(hazards[knapsack.Source(choice)], mostWorking) - least);
            }

            return;
        }

        var term = terms[unit];
        var settled = ranges.Settled[unit];
        var logRisks = knapsack.Table.UnitLogRisks[ranges.Length];
        var atPeak = term.At(double.PositiveInfinity);
        for (var choice = knapsack.Starts[stage]; choice < end; choice++)
        {
            var source = knapsack.Source(choice);
            var hazard = settled + hazards[source];
            var value =
                hazard >= term.Peak ? atPeak
                : settled == 0 ? term.At(hazard, logRisks[source])
                : term.At(hazard);
            byChoice[choice] += double.MaxNative(0, value - atLeast[unit]);
        }
    }

    /// <summary>One unit's term, by its hazard and log risk at the point.</summary>
    /// <param name="Peak">The hazard from which it rises no more.</param>
    private readonly record struct Term(double Hazard, double LogRisk, double A, double B, double Peak)
    {
        public double At(double hazard)
        {
            hazard = Math.Min(hazard, Peak);
            return A > 0 ? At(hazard, Math.Log(Precision.Failure(hazard))) : 0;
        }

        public double At(double hazard, double logRisk) =>
            (A * (logRisk - LogRisk)) + (B > 0 ? B * (Hazard - hazard) : 0);
    }
}
