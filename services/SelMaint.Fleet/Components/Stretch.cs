using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;

namespace SelMaint.Fleet.Components;

/// <summary>A point on an asset's timeline.</summary>
/// <param name="Step">Orders the readings, events and snapshots of one stretch among each other.</param>
/// <param name="Usage">Since registration, across any change of meter.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Moment(int Step, DateTimeOffset Time, double Meter, double Usage);

[GenerateSerializer, Immutable]
internal readonly record struct ComponentEvent(Moment At, Fact Fact);

/// <summary>All that a component needs of a sensor's reading.</summary>
/// <param name="Covariate">The sensor's position among its type's covariates.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Sample(double Usage, int Covariate, double Value)
{
    /// <returns>Null unless it is a reading of a sensor that bears on the hazard.</returns>
    public static Sample? Of(ComponentEvent happening, ComponentType type) =>
        happening.Fact.Kind == FactKind.Sensor
        && ComponentLife.CovariateOf(type, happening.Fact.Sensor!) is >= 0 and var covariate
            ? new Sample(happening.At.Usage, covariate, happening.Fact.Value!.Value)
            : null;
}

/// <summary>A part of an asset's timeline, as one component lives it. Every list is in order.</summary>
/// <param name="Rises">The readings at which the usage rose.</param>
/// <param name="Events">The component's own samples, failures and maintenance.</param>
/// <param name="Snapshots">Where its state is wanted: at missions' ends and checkpoints.</param>
[GenerateSerializer, Immutable]
internal sealed record Stretch(
    IReadOnlyList<Moment> Rises,
    IReadOnlyList<ComponentEvent> Events,
    IReadOnlyList<Moment> Snapshots
)
{
    /// <summary>Samples from before this stretch, which the component's <see cref="Calm"/> allowed to wait.</summary>
    [Id(0)]
    public Sample[] Held { get; init; } = [];

    /// <summary>The asset's usage at the end, from which the next calm is counted.</summary>
    [Id(1)]
    public double Usage { get; init; }
}

/// <param name="Cycles">Those that ended, and the one in progress if its crossing is news.</param>
[GenerateSerializer, Immutable]
internal sealed record StretchOutcome(
    ComponentTrack Track,
    IReadOnlyList<Cycle> Cycles,
    IReadOnlyList<ComponentTrack> Snapshots,
    Calm Calm
);
