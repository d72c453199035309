using System.Runtime.InteropServices;
using SelMaint.Domain.Components;
using SelMaint.Domain.Facts;

namespace SelMaint.Domain.Timelines;

/// <summary>What a run of facts means for the components, in order.</summary>
internal sealed class TimelineSegment
{
    public List<TimelinePoint> Rises { get; } = [];

    /// <summary>By the component's position in the design.</summary>
    public Dictionary<int, List<ComponentEvent>> Events { get; } = [];

    public List<Snapshot> Snapshots { get; } = [];

    public IReadOnlyList<ComponentEvent> EventsOf(int position) =>
        Events.GetValueOrDefault(position) ?? (IReadOnlyList<ComponentEvent>)[];

    public void Add(int position, ComponentEvent happening)
    {
        ref var events = ref CollectionsMarshal.GetValueRefOrAddDefault(Events, position, out _);
        events ??= [];
        events.Add(happening);
    }
}

/// <summary>A point at which the state of every component is wanted.</summary>
internal abstract record Snapshot(TimelinePoint At);

internal sealed record MissionSnapshot(TimelinePoint At, MissionEnd End) : Snapshot(At);

/// <param name="Checkpoint">Complete but for its components.</param>
internal sealed record CheckpointSnapshot(TimelinePoint At, Checkpoint Checkpoint) : Snapshot(At);
