using SelMaint.Contracts.Messages;
using SelMaint.Domain.Assets;
using SelMaint.Domain.Designs;

namespace SelMaint.Domain.Timelines;

/// <summary>Where a walk takes checkpoints: so often to be stored, and one where late facts are expected.</summary>
internal sealed class CheckpointSchedule(AssetOrigin origin)
{
    // A checkpoint's size grows with the components. At this spacing checkpoints cost little beside the facts, and a
    // replay from the nearest is quick.
    private const int FactsPerComponent = 10;
    private const int FewestFacts = 500;

    private int spacing = SpacingOf(origin.Design);
    private DateTimeOffset? expectsLateFrom = origin.ExpectsLateFrom;

    // Each asset's first checkpoint comes early by a count of its own, so that a fleet in step does not write all at
    // once.
    private int facts = origin.Checkpoint is { } start
        ? start.FactsAfterStored ?? 0
        : StableId.Number(origin.Asset, below: FactsPerComponent * origin.Design.Components.Count);

    public static int SpacingOf(Design design) => Math.Max(FewestFacts, FactsPerComponent * design.Components.Count);

    public void Count(int walked) => facts += walked;

    /// <param name="factsAfterStored">Null if it is to be stored.</param>
    public bool IsDueAt(DateTimeOffset time, out int? factsAfterStored)
    {
        var isStored = facts >= spacing;
        var isExpected = time >= expectsLateFrom;
        factsAfterStored = isStored ? null : facts;
        facts = isStored ? 0 : facts;
        spacing = isStored ? SpacingOf(origin.Design) : spacing;
        if (isExpected)
        {
            // The next late fact would overturn one that was stored soon after.
            spacing = 2 * SpacingOf(origin.Design);
            expectsLateFrom = null;
        }

        return isStored || isExpected;
    }
}
