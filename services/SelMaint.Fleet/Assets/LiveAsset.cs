using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;

namespace SelMaint.Fleet.Assets;

/// <summary>An asset's timeline together with its component grains, from one starting point onwards.</summary>
internal sealed class LiveAsset
{
    private readonly long lease = Random.Shared.NextInt64();
    private readonly IReadOnlyList<IComponentGrain> grains;
    private readonly IReadOnlyList<Component> components;
    private readonly double[] quietUntilUsage;
    private ComponentSeed[]? seeds;

    /// <param name="start">Null to start from the registration.</param>
    public LiveAsset(Design design, Registration registration, Checkpoint? start, IReadOnlyList<IComponentGrain> grains)
    {
        (Design, this.grains) = (design, grains);
        components = registration.ComponentsUnder(design);
        Timeline = new Timeline(design, start?.Meter ?? MeterState.Fitted(registration.Meter, 0));
        quietUntilUsage = new double[components.Count];
        seeds =
        [
            .. components.Select((component, position) => new ComponentSeed(
                design.Id,
                design.Version,
                position,
                start?.Components.GetValueOrDefault(component.Id) ?? new ComponentTrack(component.State, Timeline.Meter.Usage))),
        ];
    }

    public Design Design { get; }

    public Timeline Timeline { get; }

    public IReadOnlyList<IComponentGrain> Grains => grains;

    /// <summary>Takes the components through these facts, and adds what comes of it to the findings.</summary>
    /// <returns>False if a component grain has lost its state, after which this object is of no use.</returns>
    public async Task<bool> AdvanceAsync(List<RecordedFact> facts, Findings findings)
    {
        var passage = Timeline.Walk(facts);
        var concerned = Concerned(passage);
        var quiet = new Stretch(passage.Rises, [], passage.Snapshots.ConvertAll(snapshot => snapshot.At));
        var outcomes = await Task.WhenAll(concerned.ConvertAll(position => grains[position]
            .LiveAsync(lease, seeds?[position], passage.Events.TryGetValue(position, out var events) ? quiet with { Events = events } : quiet)
            .AsTask()));
        seeds = null;
        foreach (var (position, outcome) in concerned.Zip(outcomes))
        {
            if (outcome is null)
            {
                return false;
            }

            quietUntilUsage[position] = outcome.QuietUntilUsage;
            findings.AddCycles(components[position].Id, outcome.Cycles);
        }

        foreach (var (index, (at, meter, missionEnd)) in passage.Snapshots.Index())
        {
            var tracks = Array.ConvertAll(outcomes, outcome => outcome!.Snapshots[index]);
            if (missionEnd is null)
            {
                findings.Checkpoints.Add(new Checkpoint(at.Time, meter, components.Select(component => component.Id).Zip(tracks).ToDictionary()));
            }
            else
            {
                var problem = ProblemOf(tracks, at.Usage);
                findings.Missions.Add(new MissionState(missionEnd.Mission!, at.Time, missionEnd.Next?.ApplyTo(problem) ?? problem));
            }
        }

        return true;
    }

    /// <returns>Each component as it is now, or null if a grain has lost its state.</returns>
    public async Task<ComponentTrack[]?> ReadAsync()
    {
        var tracks = await Task.WhenAll(grains.Select(grain => grain.ReadAsync(lease).AsTask()));
        return tracks.Contains(null) ? null : [.. tracks.Select((track, position) => track!.At(Timeline.Meter.Usage, Design.TypeAt(position)))];
    }

    public Task ReleaseAsync() => Task.WhenAll(grains.Select(grain => grain.ReleaseAsync(lease).AsTask()));

    /// <summary>The design, with each component as it is at this usage.</summary>
    public Problem ProblemOf(ComponentTrack[] tracks, double usage) => Design.Problem with
    {
        Components =
        [
            .. components.Select((component, position) => component with
            {
                State = tracks[position].At(usage, Design.TypeAt(position)).State,
                Alert = Design.TypeAt(position).Policy is { Enforce: true } ? tracks[position].Crossing?.Recommend : null,
            }),
        ],
    };

    private List<int> Concerned(Passage passage)
    {
        if (seeds is not null || passage.Snapshots.Count > 0)
        {
            return [.. Enumerable.Range(0, components.Count)];
        }

        List<int> concerned = [.. passage.Events.Keys];
        for (var position = 0; passage.Rises.Count > 0 && position < quietUntilUsage.Length; position++)
        {
            if (quietUntilUsage[position] <= Timeline.Meter.Usage && !passage.Events.ContainsKey(position))
            {
                concerned.Add(position);
            }
        }

        return concerned;
    }
}
