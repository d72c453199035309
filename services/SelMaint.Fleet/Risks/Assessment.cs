using SelMaint.Contracts.Input;
using SelMaint.Fleet.Assets;

namespace SelMaint.Fleet.Risks;

/// <summary>An asset's state in brief.</summary>
/// <param name="MissionReliability">Of the design's mission, with no maintenance first.</param>
/// <param name="MinReliability">The design's target, if it has one.</param>
/// <param name="PastThreshold">Working components that have reached their threshold.</param>
internal sealed record Assessment(
    DateTimeOffset At,
    double MissionReliability,
    double? MinReliability,
    double Meter,
    DateTimeOffset? LastFactAt,
    int Components,
    int Failed,
    int PastThreshold
)
{
    /// <summary>
    /// Sorts the riskiest first. It is made from the logarithm, so that reliabilities that round to 0 or 1 keep their
    /// order.
    /// </summary>
    internal long Place { get; private init; }

    /// <exception cref="InputException">The structure is too entangled to evaluate in this state.</exception>
    public static Assessment Of(AssetView asset, DateTimeOffset now)
    {
        var log = Planning.MissionReliability.LogOf(asset.Problem);
        return new Assessment(
            now,
            Math.Exp(log),
            asset.Problem.MinReliability,
            asset.Meter,
            asset.LastFactAt,
            asset.Components.Length,
            asset.Components.Count(component => !component.Working),
            asset.Components.Count(component => component.UsageToThreshold == 0)
        )
        {
            // The bits of a double that is not negative rise with it.
            Place = -BitConverter.DoubleToInt64Bits(Math.Abs(log)),
        };
    }
}
