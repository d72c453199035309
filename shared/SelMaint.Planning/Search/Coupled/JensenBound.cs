using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>
/// A lower bound on the hazard of the large stages that is a sum over their units, and touches it at a chosen point.
/// </summary>
/// <remarks>
/// <para>
/// Method: a stage's risk F is a sum, over the paths of its diagram, of products of the units' chances of failing q and
/// of working p. So ln F is convex in all ln q and ln p (Jensen's inequality), and the hazard −ln(1 − F) is convex and
/// rising in ln F. Its tangent at (q₀, p₀) therefore lies below it everywhere:
/// H ≥ H₀ + Σ a·ln(q / q₀) + b·ln(p / p₀), where a = q₀·∂H/∂q and b = p₀·∂H/∂p.
/// A worse unit never makes the system better, so a term keeps its greatest value from q = a / (a + b) on. Each term is
/// then concave in the unit's hazard, and its chord shares it out among the members where several are open.
/// </para>
/// <para>
/// Limits: the error grows with the square of the distance from the point, and with the stage's odds of failing.
/// </para>
/// </remarks>
internal sealed class JensenBound(Units units, SolveEffort effort)
{
    // A unit with this hazard is as good as failed, and both its chances still have logarithms.
    private const double MostHazardAtPoint = 20;

    // The share of the terms' sizes that is taken off for their rounding.
    private const double Rounding = 1e-13;

    private readonly Chances[] chances = new Chances[units.Circuit.Slots];
    private readonly Chances[] derivatives = new Chances[units.Circuit.Slots];
    private readonly Term[] terms = new Term[units.Count];
    private readonly double[] atLeast = new double[units.Count];
    private readonly double[] slopes = new double[units.Count];
    private double hazardAtPoint;

    /// <summary>The scale on which points are mixed and ranges are split.</summary>
    public static double LogRisk(double hazard) => Math.Log(Math.Max(1e-300, Precision.Failure(hazard)));

    public static double HazardAt(double logRisk) => Precision.Hazard(Math.Min(1, Math.Exp(logRisk)));

    /// <summary>Takes the tangent at the point of the ranges that is nearest to these log risks.</summary>
    /// <returns>False if the system is so unlikely to work there that the tangent is of no use.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTouch(UnitRanges ranges, double[] point)
    {
        for (var unit = 0; unit < terms.Length; unit++)
        {
            // A tangent at a risk above 0 would fall without end towards a unit that cannot fail.
            var least = ranges.Least(unit);
            var most = Math.Min(MostHazardAtPoint, ranges.MayFail(unit) ? double.MaxValue : ranges.MostWorking(unit));
            var hazard = least == 0 ? 0 : Math.Max(least, Math.Min(most, HazardAt(point[unit])));
            chances[RiskCircuit.FirstInput + unit] = Chances.Of(hazard);
            terms[unit] = new(hazard, 0, 0, 0, 0);
        }

        effort.Spend(20 * terms.Length);
        units.Circuit.Evaluate(chances);
        hazardAtPoint = 0;
        foreach (var root in units.Circuit.Roots)
        {
            hazardAtPoint += chances[root].Hazard;
            if (chances[root].Works < 1e-9)
            {
                Array.Clear(derivatives);
                return false;
            }
        }

        units.Circuit.PartialDerivatives(chances, derivatives);
        for (var unit = 0; unit < terms.Length; unit++)
        {
            var at = chances[RiskCircuit.FirstInput + unit];
            var by = derivatives[RiskCircuit.FirstInput + unit];
            var a = at.Fails * by.Fails;
            var b = at.Works * by.Works;
            if (a > 0 && terms[unit].Hazard <= MostHazardAtPoint)
            {
                terms[unit] = new(terms[unit].Hazard, Math.Log(at.Fails), a, b, PeakOf(a, b));
            }
        }

        return true;
    }

    /// <summary>
    /// The knapsack with hazards that, with the constant, add up to at most the true hazard of any plan in the ranges.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Knapsack Linear, double Constant) Linearise(Knapsack knapsack, UnitRanges ranges)
    {
        var constant = hazardAtPoint;
        var magnitude = hazardAtPoint;
        for (var unit = 0; unit < terms.Length; unit++)
        {
            var term = terms[unit];
            var least = ranges.Least(unit);
            var most = ranges.MostWorking(unit);
            atLeast[unit] = term.At(least);
            var hasChord = ranges.OpenMembers(unit) > 1 && most > least * (1 + 1e-9) && term.A > 0;
            slopes[unit] = hasChord ? Math.Max(0, term.At(most) - atLeast[unit]) / (most - least) : 0;
            var belowBox = hasChord ? slopes[unit] * (least - ranges.LeastSum(unit)) : 0;
            constant += atLeast[unit] - belowBox;
            magnitude += Math.Abs(atLeast[unit]) + belowBox + (term.A * (1 - term.LogRisk)) + term.B;
        }

        var hazards = new double[knapsack.Count + Vectors.Padding];
        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            Linearise(knapsack, stage, ranges, hazards);
        }

        effort.Spend((10 * terms.Length) + (knapsack.Count / 2));
        var linear = knapsack.WithHazards(hazards, knapsack.SettledHazards[0]);
        return (linear, constant - (Rounding * magnitude));
    }

    /// <summary>
    /// Lowers the most that each unit's hazard may be to where that unit alone, with all others at their best, would
    /// add this much hazard. A stage's reliability is linear in each unit's. It leaves no tangent.
    /// </summary>
    public double[] Ceilings(UnitRanges ranges, double[] upTo, double spareHazard)
    {
        double[] ceilings = [.. upTo];
        if (!TryTouch(ranges, [.. Enumerable.Repeat(double.NegativeInfinity, upTo.Length)]))
        {
            return ceilings;
        }

        var spareShare = Precision.Failure(spareHazard + (1e-9 * hazardAtPoint)) * (1 + 1e-9);
        for (var unit = 0; unit < ceilings.Length; unit++)
        {
            var by = derivatives[RiskCircuit.FirstInput + unit];
            var importance = by.Fails - by.Works - (1e-9 * by.Fails);
            var risk = chances[RiskCircuit.FirstInput + unit].Fails + (spareShare / importance);
            if (importance > 0 && risk < 0.999)
            {
                ceilings[unit] = Math.Min(ceilings[unit], Precision.Hazard(risk) * (1 + 1e-9));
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

    /// <summary>How far the chord of a unit's term lies below it in the middle of its range.</summary>
    public double ChordShortfall(int unit, double least, double most) =>
        terms[unit].At((least + most) / 2) - ((terms[unit].At(least) + terms[unit].At(most)) / 2);

    // The hazard at which q = a / (a + b).
    private static double PeakOf(double a, double b) => new Chances(a / (a + b), b / (a + b)).Hazard;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(Knapsack knapsack, int stage, UnitRanges ranges, double[] hazards)
    {
        var table = knapsack.Table;
        var unit = ranges.UnitOf(stage);
        var start = knapsack.Starts[stage];
        var end = knapsack.Starts[stage + 1];
        if (unit == Units.None)
        {
            for (var choice = start; choice < end; choice++)
            {
                hazards[choice] = table.Hazards[knapsack.Source(choice)];
            }
        }
        else if (ranges.OpenMembers(unit) == 1)
        {
            var term = terms[unit];
            var settled = ranges.Settled[unit];
            var atPeak = term.At(double.PositiveInfinity);
            for (var choice = start; choice < end && term.A > 0; choice++)
            {
                var source = knapsack.Source(choice);
                var hazard = settled + table.UnitHazards[source];
                var value =
                    hazard >= term.Peak ? atPeak
                    : settled == 0 ? term.At(hazard, table.UnitLogRisks[source])
                    : term.At(hazard);
                hazards[choice] = double.MaxNative(0, value - atLeast[unit]);
            }
        }
        else if (slopes[unit] > 0)
        {
            // A failed member counts as its worst that works, which keeps the sum on the chord.
            var (least, mostWorking) = ranges.OfMember(stage);
            for (var choice = start; choice < end; choice++)
            {
                var hazard = double.MinNative(table.UnitHazards[knapsack.Source(choice)], mostWorking);
                hazards[choice] = slopes[unit] * (hazard - least);
            }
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
