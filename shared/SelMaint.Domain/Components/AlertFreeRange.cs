using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Components;

/// <summary>
/// A component cannot reach its threshold below this usage, so long as its samples stay within these bounds. Readings
/// and samples inside the range can therefore wait, and be applied later in one go.
/// </summary>
/// <param name="HighestTerms">
/// For each covariate, the most that it may add to the log of the hazard. Null if no sample can matter.
/// </param>
public readonly record struct AlertFreeRange(double UntilUsage, double[]? HighestTerms)
{
    // The usage to the threshold is found numerically, so the range ends a little sooner.
    private const double SafeShare = 0.999;

    // Samples may raise the hazard fourfold. More room would admit more of them, but make each range shorter.
    private static readonly double Room = Math.Log(4);

    internal static AlertFreeRange Of(TrackedComponent now, ComponentType type)
    {
        if (now.Crossing is not null || !now.State.Working || type.Policy is not { Threshold: > 0 })
        {
            return new AlertFreeRange(double.PositiveInfinity, null);
        }

        double[] highest = type.Covariates.Count == 0 ? [] : new double[type.Covariates.Count];
        now.WriteLatest(type, highest);
        for (var i = 0; i < highest.Length; i++)
        {
            highest[i] = Hazard.Term(type.Covariates[i], highest[i]) + (Room / highest.Length);
        }

        var worstFactor =
            highest.Length == 0
                ? now.State.ConditionFactor
                : Math.Max(now.State.ConditionFactor, Hazard.Factor(highest.Sum()));
        var atWorst = now with { State = now.State with { ConditionFactor = worstFactor } };
        var until = now.AtUsage + (SafeShare * atWorst.UsageToThreshold(type));
        return new AlertFreeRange(Math.BitDecrement(until), highest);
    }

    /// <summary>Up to the very crossing, so that a clock can wake the asset for it. No sample may wait.</summary>
    internal static AlertFreeRange Exactly(TrackedComponent tracked, ComponentType type)
    {
        var left = tracked.Crossing is null ? tracked.UsageToThreshold(type) : double.PositiveInfinity;
        return new AlertFreeRange(tracked.AtUsage + left, [.. type.Covariates.Select(_ => double.NegativeInfinity)]);
    }

    internal bool Admits(CovariateSample sample, ComponentType type) =>
        HighestTerms is null
        || Hazard.Term(type.Covariates[sample.Covariate], sample.Value) <= HighestTerms[sample.Covariate];
}
