using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Facts;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>
/// An asset's timeline together with its components, from one starting point onwards. A component is called when its
/// state is wanted, when it fails or is maintained, and when it leaves its <see cref="AlertFreeRange"/>. Until then its
/// samples wait here.
/// </summary>
internal sealed class AssetProjection
{
    private readonly IComponentHost host;
    private readonly IReadOnlyList<Component> components;
    private readonly AlertFreeRange[] alertFree;
    private readonly SampleBuffer buffer;
    private bool hasBegun;

    /// <param name="start">Null to start from the registration.</param>
    public AssetProjection(Design design, AssetRecord asset, Checkpoint? start, IComponentHost host)
    {
        var origin = new AssetOrigin(design, asset.Id, asset.Registered!.Registration, start);
        this.host = host;
        Design = design;
        Timeline = origin.NewTimeline();
        components = origin.Components;
        alertFree = new AlertFreeRange[components.Count];
        buffer = new SampleBuffer(components.Count);
        host.Restart(design, Everyone.ConvertAll(origin.TrackedAt));
    }

    public Design Design { get; }

    public Timeline Timeline { get; }

    private List<int> Everyone => [.. Enumerable.Range(0, components.Count)];

    /// <summary>Takes the components through these facts, and adds what comes of it to the results.</summary>
    /// <returns>False if a component's state has been lost, after which this object is of no use.</returns>
    public async Task<bool> AdvanceAsync(List<RecordedFact> facts, ReplayResults results)
    {
        var segment = Timeline.Walk(facts);
        results.AddJudged(facts);
        var concerned = hasBegun && segment.Snapshots.Count == 0 ? BufferWhatCanWait(segment) : Everyone;
        if (await ApplyAsync(concerned, segment) is not { } outcomes)
        {
            return false;
        }

        foreach (var (position, outcome) in concerned.Zip(outcomes))
        {
            results.AddCycles(components[position].Id, outcome.Cycles);
        }

        foreach (var (index, snapshot) in segment.Snapshots.Index())
        {
            Record(snapshot, Array.ConvertAll(outcomes, outcome => outcome.Snapshots[index]), results);
        }

        return true;
    }

    /// <returns>Each component as it is now, or null if the state of one has been lost.</returns>
    public async Task<TrackedComponent[]?> ReadAsync()
    {
        var outcomes = await ApplyAsync(Everyone, new TimelineSegment());
        var usage = Timeline.Meter.Usage;
        return outcomes?.Select((outcome, position) => outcome.Component.At(usage, Design.TypeAt(position))).ToArray();
    }

    /// <summary>The problem that a break at this usage poses.</summary>
    public Problem ProblemAt(double usage, TrackedComponent[] tracked, NextMission? next = null)
    {
        return Design.ProblemFor([.. components.Select(InState)], next);

        Component InState(Component component, int position)
        {
            var type = Design.TypeAt(position);
            return component with
            {
                State = tracked[position].At(usage, type).State,
                Alert = type.Policy is { Enforce: true } ? tracked[position].Crossing?.Recommend : null,
            };
        }
    }

    private void Record(Snapshot snapshot, TrackedComponent[] tracked, ReplayResults results)
    {
        switch (snapshot)
        {
            case MissionSnapshot(var at, var end):
                results.Missions.Add(new MissionState(end.Mission, at.Time, ProblemAt(at.Usage, tracked, end.Next)));
                break;
            case CheckpointSnapshot(_, var checkpoint):
                var byId = components.Select(component => component.Id).Zip(tracked).ToDictionary();
                results.Checkpoints.Add(checkpoint with { Components = byId });
                break;
        }
    }

    /// <returns>The positions of the components that must be called now.</returns>
    private List<int> BufferWhatCanWait(TimelineSegment segment)
    {
        List<int> concerned = [];
        foreach (var (position, events) in segment.Events)
        {
            if (!TryBuffer(position, events))
            {
                concerned.Add(position);
            }
        }

        for (var position = 0; segment.Rises.Count > 0 && position < alertFree.Length; position++)
        {
            if (!IsAlertFree(position) && !segment.Events.ContainsKey(position))
            {
                concerned.Add(position);
            }
        }

        return concerned;
    }

    private bool IsAlertFree(int position) => Timeline.Meter.Usage < alertFree[position].UntilUsage;

    private bool TryBuffer(int position, List<ComponentEvent> events)
    {
        var type = Design.TypeAt(position);
        if (!IsAlertFree(position))
        {
            return false;
        }

        foreach (var (at, fact) in events)
        {
            if (fact is not SensorReading reading)
            {
                return false;
            }

            if (CovariateSample.Of(reading, at.Usage, type) is { } sample && !alertFree[position].Admits(sample, type))
            {
                return false;
            }
        }

        foreach (var (at, fact) in events)
        {
            if (CovariateSample.Of((SensorReading)fact, at.Usage, type) is { } sample)
            {
                buffer.Add(position, sample);
            }
        }

        return true;
    }

    /// <returns>Null if a component's state has been lost.</returns>
    private async Task<SegmentResult[]?> ApplyAsync(List<int> positions, TimelineSegment segment)
    {
        if (positions.Count == 0)
        {
            return [];
        }

        var common = new ComponentSegment(segment.Rises, [], segment.Snapshots.ConvertAll(snapshot => snapshot.At))
        {
            EndUsage = Timeline.Meter.Usage,
            BeginsReplay = !hasBegun,
        };
        hasBegun = true;
        var outcomes = await host.ApplyAsync(positions, position =>
            common with
            {
                Buffered = buffer.Take(position),
                Events = segment.EventsOf(position),
            }
        );
        foreach (var (position, outcome) in positions.Zip(outcomes ?? []))
        {
            alertFree[position] = outcome.AlertFree;
        }

        return outcomes;
    }
}
