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
/// Over a random mission the whole system is one stage, and its risk a sum of the same kind over the mission's lengths,
/// so a unit has one of these <see cref="UnitTerms"/> for each length.
/// </para>
/// <para>
/// Limits: the error grows with the square of the distance from the point, and with the stage's odds of failing.
/// </para>
/// </remarks>
internal sealed class JensenBound(Units units, DurationQuadrature rule, SolveEffort effort)
{
    // Where a stage is less reliable than e⁻²⁰, the tangent is too steep to be of use.
    private const double MostStageHazard = 20;

    // The share of the terms' sizes that is taken off for their rounding.
    private const double Rounding = 1e-13;

    private readonly double[] hazards = new double[rule.Count];
    private double hazardAtPoint;

    /// <summary>For each length of the mission, at the point that was last touched.</summary>
    public UnitTerms[] Terms { get; } = [.. rule.Lengths.Select(_ => new UnitTerms(units, effort))];

    /// <summary>Takes the tangent at the point of the ranges that is nearest to this one.</summary>
    /// <returns>False if the system is so unlikely to work there that the tangent is of no use.</returns>
    public bool TryTouch(UnitRanges[] ranges, TangentPoint point)
    {
        var steepest = 0.0;
        for (var length = 0; length < hazards.Length; length++)
        {
            (hazards[length], steepest) = Terms[length].Evaluate(ranges[length], point.LogRisks[length]);
        }

        hazardAtPoint = rule.Average(hazards);
        if (!((rule.Count == 1 ? steepest : hazardAtPoint) <= MostStageHazard))
        {
            return false;
        }

        for (var length = 0; length < hazards.Length; length++)
        {
            Terms[length].Differentiate(rule.Count == 1 ? null : Math.Exp(rule.LogWeights[length] + hazardAtPoint));
        }

        return true;
    }

    /// <summary>
    /// The knapsack with hazards that, with the constant, add up to at most the true hazard of any plan in the ranges.
    /// </summary>
    public (Knapsack Linear, double Constant) Linearise(Knapsack knapsack, UnitRanges[] ranges)
    {
        var byChoice = knapsack.TableHazards();
        var constant = hazardAtPoint * (1 - Rounding);
        for (var length = 0; length < hazards.Length; length++)
        {
            var (rest, magnitude) = Terms[length].AddTo(byChoice, knapsack, ranges[length]);
            constant += rest - (Rounding * magnitude);
        }

        return (knapsack.WithHazards(byChoice, knapsack.SettledHazards[0]), constant);
    }

    /// <summary>
    /// The box without the hazards at which one unit, with all others at their best, would add more than this much. It
    /// moves the point.
    /// </summary>
    public Box Narrowed(Box box, UnitRanges[] ranges, double spareHazard) =>
        rule.Count == 1 && TryTouch(ranges, TangentPoint.AtLeast(ranges))
            ? box with
            {
                UpTo = Terms[0].Ceilings(box.UpTo, spareHazard + (1e-9 * hazardAtPoint)),
            }
            : box;
}
