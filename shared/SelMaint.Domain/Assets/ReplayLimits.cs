using SelMaint.Domain.Designs;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>How an asset trades memory and delay for work. None of it changes a result.</summary>
public sealed record ReplayLimits
{
    // Two spacings are as many as a fact that is only a little late can need.
    private const int SpacingsReplayedAtOnce = 4;
    private const int FewestFactsReplayedAtOnce = 5_000;

    /// <summary>A replay of more facts is deferred. By default that is one of more than some milliseconds.</summary>
    public int? FactsReplayedAtOnce { get; init; }

    /// <summary>How many facts the asset may hold in memory just now.</summary>
    public Func<int> RoomForFacts { get; init; } = () => int.MaxValue;

    internal int ReplayedAtOnce(Design design) =>
        FactsReplayedAtOnce
        ?? Math.Max(FewestFactsReplayedAtOnce, SpacingsReplayedAtOnce * CheckpointSchedule.SpacingOf(design));

    // Beyond that the store's own checkpoints are nearer.
    internal int Held(Design design) => Math.Min(RoomForFacts(), 2 * CheckpointSchedule.SpacingOf(design));
}
