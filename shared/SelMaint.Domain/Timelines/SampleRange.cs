using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;

namespace SelMaint.Domain.Timelines;

/// <summary>Which values a sensor can truly have.</summary>
internal static class SampleRange
{
    // Without a stated range: no fit has a sensor change a hazard by a factor of 5e21, but a code such as -9999 does.
    private const double LargestTerm = 50;

    public static bool Admits(Covariate covariate, double value) =>
        covariate is { Min: null, Max: null }
            ? Math.Abs(Hazard.Term(covariate, value)) <= LargestTerm
            : !(value < covariate.Min || value > covariate.Max);
}
