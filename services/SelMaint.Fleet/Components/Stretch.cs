using SelMaint.Contracts.Facts;

namespace SelMaint.Fleet.Components;

/// <summary>A point on an asset's timeline.</summary>
/// <param name="Step">Orders the readings, events and snapshots of one stretch among each other.</param>
/// <param name="Usage">Since registration, across any change of meter.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Moment(int Step, DateTimeOffset Time, double Meter, double Usage);

[GenerateSerializer, Immutable]
internal readonly record struct ComponentEvent(Moment At, Fact Fact);

/// <summary>A part of an asset's timeline, as one component lives it. Every list is in order.</summary>
/// <param name="Rises">The readings at which the usage rose.</param>
/// <param name="Events">The component's own samples, failures and maintenance.</param>
/// <param name="Snapshots">Where its state is wanted: at missions' ends and checkpoints.</param>
[GenerateSerializer, Immutable]
internal sealed record Stretch(IReadOnlyList<Moment> Rises, IReadOnlyList<ComponentEvent> Events, IReadOnlyList<Moment> Snapshots);

/// <param name="Cycles">Those that ended, and the one in progress if its crossing is news.</param>
/// <param name="QuietUntilUsage">Below this usage no reading can cross the threshold, so the component need not be told of it.</param>
[GenerateSerializer, Immutable]
internal sealed record StretchOutcome(
    ComponentTrack Track, IReadOnlyList<Cycle> Cycles, IReadOnlyList<ComponentTrack> Snapshots, double QuietUntilUsage);
