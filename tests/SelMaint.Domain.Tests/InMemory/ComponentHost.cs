using SelMaint.Domain.Assets;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Tests.InMemory;

internal sealed class ComponentHost : IComponentHost
{
    private Design? design;
    private TrackedComponent[]? tracked;

    public int Calls { get; private set; }

    /// <summary>As when the process that held them has died.</summary>
    public void Lose() => tracked = null;

    public void Restart(Design design, IReadOnlyList<TrackedComponent> components)
    {
        this.design = design;
        tracked = [.. components];
    }

    public Task<SegmentResult[]?> ApplyAsync(IReadOnlyList<int> positions, Func<int, ComponentSegment> segmentOf)
    {
        return Task.FromResult(tracked is null ? null : positions.Select(Apply).ToArray());

        SegmentResult Apply(int position)
        {
            Calls++;
            var result = ComponentRules.Apply(tracked![position], design!.TypeAt(position), segmentOf(position));
            tracked[position] = result.Component;
            return result;
        }
    }
}
