using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;

namespace SelMaint.Fleet.Assets;

/// <summary>An asset as it is now, from which the route builds its answer.</summary>
/// <param name="Usage">Since registration, across any change of meter.</param>
/// <param name="Problem">The design with each component's present state.</param>
[GenerateSerializer, Immutable]
internal sealed record AssetView(
    Registered Registered,
    long DesignVersion,
    double Meter,
    double Usage,
    DateTimeOffset? LastFactAt,
    Problem Problem,
    ComponentStatus[] Components
)
{
    public static AssetView Of(AssetRecord record, LiveAsset live, ComponentTrack[] tracks)
    {
        var meter = live.Timeline.Meter;
        var problem = live.ProblemOf(tracks, meter.Usage);
        return new AssetView(
            record.Registered!,
            live.Design.Version,
            meter.Reading,
            meter.Usage,
            live.Timeline.LastInstant is [var last, ..] ? last.Fact.Time : null,
            problem,
            [
                .. problem.Components.Select(
                    (component, position) => StatusOf(component, live.Design.TypeAt(position), tracks[position])
                ),
            ]
        );
    }

    private static ComponentStatus StatusOf(Component component, ComponentType type, ComponentTrack track) =>
        new(
            component.Id,
            component.Type,
            track.State.Age,
            track.State.Working,
            track.State.HazardFactor,
            track.State.ConditionFactor,
            track.State.Cycle,
            track.State.AgeAfterLastMaintenance,
            track.CycleReliabilityAt(track.AtUsage, type),
            track.UsageToThreshold(type) is var usage && double.IsFinite(usage) ? usage : null,
            track.Samples.ToDictionary(sample => sample.Sensor, sample => sample.Value)
        );
}
