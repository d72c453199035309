using SelMaint.Console.Widgets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>
/// How a component stands before its design's mission. For a mission of random length, that is one of typical length.
/// </summary>
/// <param name="Survival">The chance that it lasts the mission, by itself.</param>
public sealed record Condition(ComponentStatus Status, double Survival, Tone Tone)
{
    /// <summary>Below this, a component is worth watching even if it has no threshold.</summary>
    internal const double SoundSurvival = 0.9;

    public string Id => Status.Id;

    public string Words => WordsFor(Tone);

    internal static string WordsFor(Tone tone) =>
        tone switch
        {
            Tone.Bad => "Failed",
            Tone.Warning => "Past threshold",
            Tone.Watch => "Watch",
            _ => "Sound",
        };

    internal static Condition Of(ComponentStatus status, Problem design)
    {
        var type = design.Types[status.Type];
        var mission = design.Mission.Duration.Spread().Typical;
        var hazard =
            type.Lifetime.MissionHazard(status.Age, mission)
            + (type.PropagatedLifetime?.MissionHazard(status.Age, mission) ?? 0);
        var survival = status.Working ? Math.Exp(-hazard * status.HazardFactor * status.ConditionFactor) : 0;
        return new Condition(
            status,
            survival,
            status switch
            {
                { Working: false } => Tone.Bad,
                { UsageToThreshold: 0 } => Tone.Warning,
                _ when status.UsageToThreshold <= mission || survival < SoundSurvival => Tone.Watch,
                _ when HasNotice(status) => Tone.Watch,
                _ => Tone.Good,
            }
        );
    }

    private static bool HasNotice(ComponentStatus status) =>
        status.SensorFaults is [_, ..] || status.Limits?.Any(limit => limit.IsDue) == true;
}
