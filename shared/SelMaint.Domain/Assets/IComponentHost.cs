using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Assets;

/// <summary>
/// Holds the state of one asset's components between calls, and applies <see cref="ComponentRules"/>.
/// </summary>
public interface IComponentHost
{
    /// <summary>Forgets all that it holds. The next call concerns every component.</summary>
    /// <param name="components">By their positions in the design.</param>
    void Restart(Design design, IReadOnlyList<TrackedComponent> components);

    /// <param name="segmentOf">Is called once for each position.</param>
    /// <returns>A result for each position, or null if a component's state has been lost.</returns>
    Task<SegmentResult[]?> ApplyAsync(IReadOnlyList<int> positions, Func<int, ComponentSegment> segmentOf);
}

/// <summary>Another writer has taken over the asset, or its components were lost twice in a row.</summary>
public sealed class AssetMovedException() : Exception("The asset is moving to another process.");
