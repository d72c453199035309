using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;
using SelMaint.Planning;

namespace SelMaint.Domain.Assets;

/// <param name="Rank">
/// Sorts the riskiest first. It is made from the logarithm, so that reliabilities that round to 0 or 1 keep their
/// order.
/// </param>
public sealed record RankedAssessment(Assessment Assessment, long Rank)
{
    public bool IsBelowTarget => Assessment.MissionReliability < Assessment.MinReliability;

    /// <exception cref="InputException">The structure is too entangled to evaluate in this state.</exception>
    public static RankedAssessment Of(AssetView asset, DateTimeOffset now)
    {
        var log = MissionReliability.LogOf(asset.Problem);
        var assessment = new Assessment(
            now,
            Math.Exp(log),
            asset.Problem.MinReliability,
            asset.Meter,
            asset.LastFactAt,
            asset.Components.Count,
            asset.Components.Count(component => !component.Working),
            asset.Components.Count(component => component.UsageToThreshold == 0)
        );

        // The bits of a double that is not negative rise with it.
        return new RankedAssessment(assessment, -BitConverter.DoubleToInt64Bits(Math.Abs(log)));
    }
}
