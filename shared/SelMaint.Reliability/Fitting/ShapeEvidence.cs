namespace SelMaint.Reliability.Fitting;

/// <summary>A run at risk from one age to another, which ended in some failures or in none.</summary>
/// <param name="Weight">How many components ran it, times any factor on their hazard.</param>
/// <param name="Slack">How far to either side of <paramref name="To"/> the failures may lie.</param>
internal readonly record struct AgeSpan(double From, double To, double Weight, long Failures, double Slack = 0);

/// <summary>Whether failure rates by age show a shape of hazard, with no family of lifetimes assumed.</summary>
/// <remarks>
/// <para>
/// Why: a family carries its shape into ages that the data hardly cover, and the best of the families tried need not be
/// right. A Weibull fitted to a bathtub is constant or rising.
/// </para>
/// <para>
/// Method: ages are cut into bands at set shares of the failures, narrow at both ends. Two runs of bands are compared
/// by the signed root of the likelihood ratio of their rates, which is about standard normal if the rates are equal.
/// A shape needs strong evidence of each of its slopes, and no weak evidence of another.
/// </para>
/// <para>
/// Limits: nothing is known of ages outside the data, nor of a turn too slight or short to show in them. The
/// thresholds were set by simulation.
/// </para>
/// </remarks>
internal sealed class ShapeEvidence
{
    // In standard deviations. The strongest of many comparisons is taken, so a strong one is more than the usual 2.
    private const double Strong = 3.5;
    private const double Clear = 3;
    private const double Weak = 2;

    // The slope must also show at the end where a bathtub would turn.
    private const double AtTurningEnd = 1.5;

    // Among fewer, an early phase that takes a tenth of the components may well have left no failure.
    private const int FailuresToRuleOutEarlyOnes = 30;

    // Constant means that the later half's rate is within about a third of the earlier half's, at 95 % confidence.
    private const double ConstantWithin = 0.3;

    private static readonly double[] Shares = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97];

    // Both up to each cut: from age 0 to past the oldest.
    private readonly double[] failures;
    private readonly double[] exposure;

    public ShapeEvidence(IEnumerable<AgeSpan> spans)
    {
        double[] cuts = [0, .. Cuts(spans), double.PositiveInfinity];
        failures = new double[cuts.Length];
        exposure = new double[cuts.Length];
        foreach (var span in spans)
        {
            for (var cut = 1; cut < cuts.Length; cut++)
            {
                failures[cut] += span.Failures * ShareFailedBy(cuts[cut], span);
                exposure[cut] += span.Weight * Math.Max(0, Math.Min(cuts[cut], span.To) - span.From);
            }
        }
    }

    private int Last => failures.Length - 1;

    private IEnumerable<int> InnerCuts => Enumerable.Range(1, Last - 1);

    // Each comparison of the earliest or the latest ages with those next to them. A rise is positive.
    private List<double> Slopes =>
        [
            .. from first in InnerCuts
            from second in Enumerable.Range(first + 1, Last - first)
            from slope in new[] { Slope(0, first, second), Slope(first - 1, second - 1, Last) }
            select slope,
        ];

    public bool Shows(HazardShape shape) =>
        Last > 2
        && shape switch
        {
            HazardShape.Increasing => Slopes.Max() > Strong && Slopes.Min() > -Weak && RisesFromTheStart(),
            HazardShape.Decreasing => Slopes.Min() < -Strong
                && Slopes.Max() < Weak
                && Slope(CutAt(0.5), CutAt(0.75), Last) < -AtTurningEnd,
            HazardShape.Bathtub => Turns(direction: 1),
            HazardShape.Hump => Turns(direction: -1),
            _ => IsLevel() && Slopes.TrueForAll(slope => Math.Abs(slope) < Clear),
        };

    private static IEnumerable<double> Cuts(IEnumerable<AgeSpan> spans)
    {
        var failed = spans.Where(span => span.Failures > 0).ToList();
        var ages = failed.Select(span => span.To + span.Slack).ToArray();
        var counts = failed.Select(span => span.Failures).ToArray();
        Array.Sort(ages, counts);
        for (var index = 1; index < counts.Length; index++)
        {
            counts[index] += counts[index - 1];
        }

        return Shares
            .Select(share => ages[Array.FindIndex(counts, count => count >= share * counts[^1])])
            .Where(age => age < ages[^1])
            .Distinct();
    }

    private static double ShareFailedBy(double age, AgeSpan span) =>
        span.Slack > 0 ? Math.Clamp((age - span.To + span.Slack) / (2 * span.Slack), 0, 1)
        : span.To <= age ? 1
        : 0;

    private int CutAt(double share) => InnerCuts.MinBy(cut => Math.Abs((failures[cut] / failures[Last]) - share));

    private bool RisesFromTheStart()
    {
        var early = CutAt(0.1);
        var next = Math.Max(early + 1, CutAt(0.25));
        return failures[Last] >= FailuresToRuleOutEarlyOnes
            && Slope(0, early, next) > Weak
            && Enumerable.Range(1, early).All(cut => Slope(0, cut, next) > AtTurningEnd);
    }

    private bool IsLevel()
    {
        var half = CutAt(0.5);
        var later = failures[Last] - failures[half];
        var logRatio = Math.Log(later / (exposure[Last] - exposure[half]) / (failures[half] / exposure[half]));
        return Math.Abs(logRatio) + (2 * Math.Sqrt((1 / failures[half]) + (1 / later))) < ConstantWithin;
    }

    // Some middle ages have a lower rate (or with −1, a higher) than both those before and those after.
    private bool Turns(int direction) =>
        InnerCuts.Any(first =>
            InnerCuts.Any(second =>
                second > first
                && Math.Min(-direction * Slope(0, first, second), direction * Slope(first, second, Last))
                    > (direction > 0 ? Clear : Strong)
            )
        );

    private double Slope(int from, int middle, int to)
    {
        var before = failures[middle] - failures[from];
        var after = failures[to] - failures[middle];
        var shareAfter = (exposure[to] - exposure[middle]) / (exposure[to] - exposure[from]);
        if (shareAfter is not (> 0 and < 1))
        {
            return 0;
        }

        var expectedAfter = (before + after) * shareAfter;
        var deviance = 2 * (Term(before, before + after - expectedAfter) + Term(after, expectedAfter));
        return Math.Sign(after - expectedAfter) * Math.Sqrt(Math.Max(0, deviance));

        static double Term(double seen, double expected) => seen > 0 ? seen * Math.Log(seen / expected) : 0;
    }
}
