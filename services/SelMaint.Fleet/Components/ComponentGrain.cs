using Orleans.GrainDirectory;
using Orleans.Placement;
using SelMaint.Contracts.Problems;
using SelMaint.Fleet.Designs;
using SelMaint.Fleet.Silo;

namespace SelMaint.Fleet.Components;

/// <summary>
/// One component's live state. Its asset feeds it and commits for it. A lease names one replay of the asset's history:
/// a grain that holds another, or none because it has just been activated, answers null, and the asset replays to seed
/// it afresh.
/// </summary>
internal interface IComponentGrain : IGrainWithStringKey
{
    ValueTask<StretchOutcome?> LiveAsync(long lease, ComponentSeed? seed, Stretch stretch);

    ValueTask ReleaseAsync(long lease);
}

[GenerateSerializer, Immutable]
internal sealed record ComponentSeed(string Design, long DesignVersion, int Position, ComponentTrack Track);

// Beside its asset, which keeps the many calls between them inside one process.
[PreferLocalPlacement, GrainDirectory(BesideItsAsset.Name), CollectionAgeLimit(Days = 1)]
internal sealed class ComponentGrain(DesignCatalog designs) : Grain, IComponentGrain
{
    private (long Lease, ComponentType Type, ComponentTrack Track)? held;

    public async ValueTask<StretchOutcome?> LiveAsync(long lease, ComponentSeed? seed, Stretch stretch)
    {
        if (seed is not null)
        {
            held = (lease, (await designs.GetAsync(seed.Design, seed.DesignVersion)).TypeAt(seed.Position), seed.Track);
        }

        if (held is not { } current || current.Lease != lease)
        {
            return null;
        }

        var outcome = ComponentLife.Live(current.Track, current.Type, stretch, restate: seed is not null);
        held = current with { Track = outcome.Track };
        return outcome;
    }

    public ValueTask ReleaseAsync(long lease)
    {
        if (held is null || held.Value.Lease == lease)
        {
            DeactivateOnIdle();
        }

        return ValueTask.CompletedTask;
    }
}
