using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Components;

/// <summary>A point on an asset's timeline.</summary>
/// <param name="Step">Orders the readings, events and snapshots of one segment among each other.</param>
/// <param name="Usage">Since registration, across any change of meter.</param>
public readonly record struct TimelinePoint(int Step, DateTimeOffset Time, double Meter, double Usage);

/// <param name="IsOutOfRange">For a sample that cannot be true, and so only tells of a fault in its sensor.</param>
public readonly record struct ComponentEvent(TimelinePoint At, ComponentFact Fact, bool IsOutOfRange = false);

/// <summary>All that a component needs of a sensor's reading.</summary>
/// <param name="Covariate">The sensor's position among its type's covariates.</param>
public readonly record struct CovariateSample(double Usage, int Covariate, double Value)
{
    /// <returns>Null unless the sensor bears on the hazard.</returns>
    internal static CovariateSample? Of(SensorReading reading, double usage, ComponentType type)
    {
        var covariate = type.CovariateOf(reading.Sensor);
        return covariate < 0 ? null : new CovariateSample(usage, covariate, reading.Value);
    }
}

/// <summary>A part of an asset's timeline, as it concerns one component. Every list is in order.</summary>
/// <param name="Rises">The readings at which the usage rose.</param>
/// <param name="Events">The component's own samples, failures and maintenance.</param>
/// <param name="Snapshots">Where its state is wanted: at missions' ends and checkpoints.</param>
public sealed record ComponentSegment(
    IReadOnlyList<TimelinePoint> Rises,
    IReadOnlyList<ComponentEvent> Events,
    IReadOnlyList<TimelinePoint> Snapshots
)
{
    /// <summary>Samples from before this segment, which an <see cref="AlertFreeRange"/> allowed to wait.</summary>
    public CovariateSample[] Buffered { get; init; } = [];

    /// <summary>The asset's usage at the end, from which the next alert-free range is counted.</summary>
    public double EndUsage { get; init; }

    /// <summary>If given, usage rises with time, and a threshold is crossed between readings.</summary>
    public UsageCalendar? Calendar { get; init; }

    /// <summary>Whether it begins a replay, so that a crossing which the component already had is reported.</summary>
    public bool BeginsReplay { get; init; }
}

/// <param name="Cycles">Those that ended, and the one in progress if its crossing is new.</param>
public sealed record SegmentResult(
    TrackedComponent Component,
    IReadOnlyList<Cycle> Cycles,
    IReadOnlyList<TrackedComponent> Snapshots,
    AlertFreeRange AlertFree
);
