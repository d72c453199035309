using Orleans.Concurrency;
using Orleans.GrainDirectory;
using Orleans.Placement;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Components;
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
    ValueTask<Immutable<SegmentResult?>> ApplyAsync(
        long lease,
        ComponentSeed? seed,
        Immutable<ComponentSegment> segment
    );

    ValueTask ReleaseAsync(long lease);
}

[GenerateSerializer, Immutable]
internal sealed record ComponentSeed(string Design, long DesignVersion, int Position, TrackedComponent Component);

// Beside its asset, which keeps the many calls between them inside one process.
[PreferLocalPlacement, GrainDirectory(BesideItsAsset.Name), CollectionAgeLimit(Days = 1)]
internal sealed class ComponentGrain(DesignCatalog designs) : Grain, IComponentGrain
{
    private (long Lease, ComponentType Type, TrackedComponent Component)? held;

    public async ValueTask<Immutable<SegmentResult?>> ApplyAsync(
        long lease,
        ComponentSeed? seed,
        Immutable<ComponentSegment> segment
    )
    {
        if (seed is not null)
        {
            var design = await designs.GetAsync(seed.Design, seed.DesignVersion);
            held = (lease, design.TypeAt(seed.Position), seed.Component);
        }

        if (held is not { } current || current.Lease != lease)
        {
            return default;
        }

        var result = ComponentRules.Apply(current.Component, current.Type, segment.Value);
        held = current with { Component = result.Component };
        return new(result);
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
