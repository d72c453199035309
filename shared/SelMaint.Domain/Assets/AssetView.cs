using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;

namespace SelMaint.Domain.Assets;

/// <summary>An asset as it is now.</summary>
/// <param name="Usage">Since registration, across any change of meter.</param>
/// <param name="Problem">What a break would pose now.</param>
public sealed record AssetView(
    Registered Registered,
    long DesignVersion,
    double Meter,
    double Usage,
    DateTimeOffset? LastFactAt,
    Problem Problem,
    IReadOnlyList<ComponentStatus> Components
)
{
    internal static AssetView Of(AssetRecord record, AssetProjection projection, TrackedComponent[] tracked)
    {
        var design = projection.Design;
        var meter = projection.Timeline.Meter;
        var problem = projection.ProblemAt(meter.Usage, tracked);
        var components = problem.Components.Select(
            (component, position) => StatusOf(component, design.TypeAt(position), tracked[position])
        );
        return new AssetView(
            record.Registered!,
            design.Version,
            meter.Reading,
            meter.Usage,
            projection.Timeline.LastTime,
            problem,
            [.. components]
        );
    }

    private static ComponentStatus StatusOf(Component component, ComponentType type, TrackedComponent tracked)
    {
        var state = tracked.State;
        var toThreshold = tracked.UsageToThreshold(type);
        return new ComponentStatus(
            component.Id,
            component.Type,
            state.Age,
            state.Working,
            state.HazardFactor,
            state.ConditionFactor,
            state.Cycle,
            state.AgeAfterLastMaintenance,
            tracked.CycleReliabilityAt(tracked.AtUsage, type),
            double.IsFinite(toThreshold) ? toThreshold : null,
            tracked.Samples.ToDictionary(sample => sample.Sensor, sample => sample.Value)
        );
    }
}
