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
    // Calendar lives run to months and years. An alert or a limit's warning has the asset assessed again at once.
    private static readonly TimeSpan ValidFor = TimeSpan.FromDays(1);

    /// <summary>Null if it holds until the asset has new facts.</summary>
    public DateTimeOffset? ValidUntil { get; private init; }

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
        )
        {
            Notices = asset.Notices.Count == 0 ? null : asset.Notices.CountBy(notice => notice.Kind).ToDictionary(),
            Unit = asset.Problem.Usage?.Unit,
        };

        // The bits of a double that is not negative rise with it.
        return new RankedAssessment(assessment, -BitConverter.DoubleToInt64Bits(Math.Abs(log)))
        {
            ValidUntil = asset.FollowsClock ? now + ValidFor : null,
        };
    }
}
