using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Components;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.History;

namespace SelMaint.Fleet.Assets;

/// <summary>
/// An asset's timeline together with its component grains, from one starting point onwards. A component is called when
/// its state is wanted, when it fails or is maintained, and when its <see cref="Calm"/> no longer holds. Until then its
/// samples wait here.
/// </summary>
internal sealed class LiveAsset
{
    // Only a few assets call their components at once. Otherwise a large batch has so many calls in flight that they
    // outlive a garbage collection, and moving them to the older generations costs more than making them.
    private static readonly SemaphoreSlim Turns = new(2 * Environment.ProcessorCount);

    private readonly long lease = Random.Shared.NextInt64();
    private readonly IReadOnlyList<Component> components;
    private readonly Calm[] calms;
    private readonly HeldSamples held;
    private ComponentSeed[]? seeds;

    /// <param name="start">Null to start from the registration.</param>
    public LiveAsset(Design design, AssetRecord asset, Checkpoint? start, IReadOnlyList<IComponentGrain> grains)
    {
        var registration = asset.Registered!.Registration;
        Design = design;
        Grains = grains;
        components = registration.ComponentsUnder(design);
        Timeline = start is null
            ? Timeline.FromStart(design, asset.Id, registration.Meter)
            : new Timeline(design, start.Meter);
        calms = new Calm[components.Count];
        held = new HeldSamples(components.Count);
        seeds =
        [
            .. components.Select(
                (component, position) =>
                    new ComponentSeed(
                        design.Id,
                        design.Version,
                        position,
                        start?.Components.GetValueOrDefault(component.Id)
                            ?? new ComponentTrack(component.State, Timeline.Meter.Usage)
                    )
            ),
        ];
    }

    public Design Design { get; }

    public Timeline Timeline { get; }

    public IReadOnlyList<IComponentGrain> Grains { get; }

    private List<int> Everyone => [.. Enumerable.Range(0, components.Count)];

    /// <summary>Takes the components through these facts, and adds what comes of it to the findings.</summary>
    /// <returns>False if a component grain has lost its state, after which this object is of no use.</returns>
    public async Task<bool> AdvanceAsync(List<RecordedFact> facts, Findings findings)
    {
        var passage = Timeline.Walk(facts);
        var concerned = seeds is not null || passage.Snapshots.Count > 0 ? Everyone : HoldWhatCanWait(passage);
        if (await TellAsync(concerned, passage) is not { } outcomes)
        {
            return false;
        }

        foreach (var (position, outcome) in concerned.Zip(outcomes))
        {
            findings.AddCycles(components[position].Id, outcome.Cycles);
        }

        foreach (var (index, (at, meter, missionEnd)) in passage.Snapshots.Index())
        {
            var tracks = Array.ConvertAll(outcomes, outcome => outcome.Snapshots[index]);
            if (missionEnd is null)
            {
                findings.Checkpoints.Add(
                    new Checkpoint(
                        at.Time,
                        meter,
                        components.Select(component => component.Id).Zip(tracks).ToDictionary()
                    )
                );
            }
            else
            {
                var problem = ProblemOf(tracks, at.Usage);
                findings.Missions.Add(
                    new MissionState(missionEnd.Mission!, at.Time, missionEnd.Next?.ApplyTo(problem) ?? problem)
                );
            }
        }

        return true;
    }

    /// <returns>Each component as it is now, or null if a grain has lost its state.</returns>
    public async Task<ComponentTrack[]?> ReadAsync() =>
        await TellAsync(Everyone, new Passage()) is { } outcomes
            ?
            [
                .. outcomes.Select(
                    (outcome, position) => outcome.Track.At(Timeline.Meter.Usage, Design.TypeAt(position))
                ),
            ]
            : null;

    public Task ReleaseAsync() => Task.WhenAll(Grains.Select(grain => grain.ReleaseAsync(lease).AsTask()));

    /// <summary>The design, with each component as it is at this usage.</summary>
    public Problem ProblemOf(ComponentTrack[] tracks, double usage) =>
        Design.Problem with
        {
            Components =
            [
                .. components.Select(
                    (component, position) =>
                        component with
                        {
                            State = tracks[position].At(usage, Design.TypeAt(position)).State,
                            Alert = Design.TypeAt(position).Policy is { Enforce: true }
                                ? tracks[position].Crossing?.Recommend
                                : null,
                        }
                ),
            ],
        };

    /// <returns>The positions of the components that must be told now.</returns>
    private List<int> HoldWhatCanWait(Passage passage)
    {
        List<int> concerned = [];
        foreach (var (position, events) in passage.Events)
        {
            if (!TryHold(position, events))
            {
                concerned.Add(position);
            }
        }

        for (var position = 0; passage.Rises.Count > 0 && position < calms.Length; position++)
        {
            if (!IsCalm(position) && !passage.Events.ContainsKey(position))
            {
                concerned.Add(position);
            }
        }

        return concerned;
    }

    private bool IsCalm(int position) => Timeline.Meter.Usage < calms[position].UntilUsage;

    private bool TryHold(int position, List<ComponentEvent> events)
    {
        var type = Design.TypeAt(position);
        foreach (var happening in events)
        {
            if (
                happening.Fact.Kind != FactKind.Sensor
                || (Sample.Of(happening, type) is { } sample && !calms[position].Admits(sample, type))
            )
            {
                return false;
            }
        }

        if (!IsCalm(position))
        {
            return false;
        }

        foreach (var happening in events)
        {
            if (Sample.Of(happening, type) is { } sample)
            {
                held.Add(position, sample);
            }
        }

        return true;
    }

    /// <returns>Null if a grain has lost its state.</returns>
    private async Task<StretchOutcome[]?> TellAsync(List<int> positions, Passage passage)
    {
        if (positions.Count == 0)
        {
            return [];
        }

        var common = new Stretch(passage.Rises, [], passage.Snapshots.ConvertAll(snapshot => snapshot.At))
        {
            Usage = Timeline.Meter.Usage,
        };
        await Turns.WaitAsync();
        try
        {
            var answers = await Task.WhenAll(
                positions.ConvertAll(position =>
                {
                    var stretch = common with
                    {
                        Held = held.Take(position),
                        Events = passage.Events.GetValueOrDefault(position) ?? common.Events,
                    };
                    return Grains[position].LiveAsync(lease, seeds?[position], stretch).AsTask();
                })
            );
            seeds = null;
            foreach (var (position, answer) in positions.Zip(answers))
            {
                calms[position] = answer?.Calm ?? default;
            }

            return answers.Contains(null) ? null : [.. answers.OfType<StretchOutcome>()];
        }
        finally
        {
            Turns.Release();
        }
    }
}
