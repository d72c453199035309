using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;

namespace SelMaint.Fleet.Components;

/// <summary>The grains of one asset's components.</summary>
internal sealed class ComponentGrains(string asset, IGrainFactory factory) : IComponentHost
{
    // Only a few assets call their components at once. Otherwise a large batch has so many calls in flight that they
    // outlive a garbage collection, and moving them to the older generations costs more than making them.
    private static readonly SemaphoreSlim Callers = new(2 * Environment.ProcessorCount);

    private Design? current;
    private IComponentGrain[] grains = [];
    private ComponentSeed[]? seeds;
    private long lease;

    public void Restart(Design design, IReadOnlyList<TrackedComponent> components)
    {
        if (design != current)
        {
            current = design;
            grains = [.. design.Components.Select(each => factory.GetGrain<IComponentGrain>($"{asset}\n{each.Id}"))];
        }

        lease = Random.Shared.NextInt64();
        seeds =
        [
            .. components.Select((each, position) => new ComponentSeed(design.Id, design.Version, position, each)),
        ];
    }

    public async Task<SegmentResult[]?> ApplyAsync(IReadOnlyList<int> positions, Func<int, ComponentSegment> segmentOf)
    {
        await Callers.WaitAsync();
        try
        {
            var calls = positions.Select(position =>
                grains[position].ApplyAsync(lease, seeds?[position], new(segmentOf(position))).AsTask()
            );
            var answers = await Task.WhenAll(calls);
            seeds = null;
            SegmentResult[] results = [.. answers.Select(answer => answer.Value).OfType<SegmentResult>()];
            return results.Length == answers.Length ? results : null;
        }
        finally
        {
            Callers.Release();
        }
    }

    public Task ReleaseAsync() => Task.WhenAll(grains.Select(grain => grain.ReleaseAsync(lease).AsTask()));
}
