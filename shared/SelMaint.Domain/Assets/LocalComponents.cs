using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Assets;

/// <summary>Holds components in this process, for a replay that changes nothing.</summary>
internal sealed class LocalComponents : IComponentHost
{
    private Design? current;
    private TrackedComponent[] tracked = [];

    public void Restart(Design design, IReadOnlyList<TrackedComponent> components)
    {
        current = design;
        tracked = [.. components];
    }

    public Task<SegmentResult[]?> ApplyAsync(IReadOnlyList<int> positions, Func<int, ComponentSegment> segmentOf)
    {
        return Task.FromResult<SegmentResult[]?>([.. positions.Select(Apply)]);

        SegmentResult Apply(int position)
        {
            var result = ComponentRules.Apply(tracked[position], current!.TypeAt(position), segmentOf(position));
            tracked[position] = result.Component;
            return result;
        }
    }
}
