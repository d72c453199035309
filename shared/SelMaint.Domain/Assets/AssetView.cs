using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;

namespace SelMaint.Domain.Assets;

/// <summary>An asset at one time.</summary>
/// <param name="Usage">Since registration, across any change of meter.</param>
/// <param name="Problem">What a break would pose then.</param>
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
    public DateTimeOffset? LastReadingAt { get; init; }

    public DateTimeOffset? RetiredAt { get; init; }

    /// <summary>Whether time alone will change it.</summary>
    public bool FollowsClock { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <returns>Null if the state of a component has been lost.</returns>
    internal static async Task<AssetView?> ReadAsync(
        AssetRecord record,
        AssetProjection projection,
        DateTimeOffset time,
        NextMission? next = null
    )
    {
        var timeline = projection.Timeline;
        time = timeline.RetiredAt ?? Times.Later(time, timeline.LastTime);
        var meter = timeline.MeterAt(time);
        if (await projection.ReadAsync(meter.Usage) is not { } tracked)
        {
            return null;
        }

        var design = projection.Design;
        var problem = projection.ProblemAt(meter.Usage, time, tracked, next);
        List<ComponentStatus> components = [.. problem.Components.Select(StatusAt)];
        return new AssetView(
            record.Registered!,
            design.Version,
            meter.Reading,
            meter.Usage,
            timeline.LastTime,
            problem,
            components
        )
        {
            LastReadingAt = timeline.LastReadingAt,
            RetiredAt = timeline.RetiredAt,
            FollowsClock = design.FollowsClock,
            Notices = timeline.RetiredAt is null ? [.. AssetNotices.Of(design, timeline, components)] : [],
        };

        ComponentStatus StatusAt(Component component, int position)
        {
            var type = design.TypeAt(position);
            var inService = timeline.RetiredAt is null;
            var status = StatusOf(component, type, tracked[position]);
            return status with
            {
                UsageToThreshold = inService ? status.UsageToThreshold : null,
                Limits = projection.Limits.StatusOf(position, meter.Usage, time),
                SensorFaults = inService ? SensorFaults.Of(tracked[position], type, design) : null,
            };
        }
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
        )
        {
            Serial = tracked.Serial,
            Used = component.Used,
        };
    }
}
