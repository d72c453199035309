using SelMaint.Contracts.Api;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Alerts;
using SelMaint.Domain.Components;
using SelMaint.Domain.Designs;
using SelMaint.Domain.Timelines;

namespace SelMaint.Domain.Assets;

/// <summary>Where a walk through an asset's facts begins: at its registration, or at a checkpoint.</summary>
/// <param name="checkpoint">Null for the registration.</param>
public sealed class AssetOrigin(Design design, string asset, Registration registration, Checkpoint? checkpoint = null)
{
    public Design Design => design;

    /// <summary>Each as it was at the registration.</summary>
    public IReadOnlyList<Component> Components { get; } = registration.ComponentsUnder(design);

    public Checkpoint? Checkpoint => checkpoint;

    internal double Usage => checkpoint?.Meter.Usage ?? 0;

    internal Timeline NewTimeline() => new(design, asset, registration.Meter, checkpoint);

    internal TrackedComponent TrackedAt(int position)
    {
        // A component that the design has gained since the checkpoint starts there as the design says.
        if (checkpoint?.Components.GetValueOrDefault(Components[position].Id) is not { } tracked)
        {
            return new TrackedComponent(Components[position].State, Usage);
        }

        // A checkpoint may be older than the design, and name an action that this no longer has.
        var type = design.TypeAt(position);
        if (tracked.Crossing is { } crossing && (crossing.Action is null || !type.HasAction(crossing.Action)))
        {
            var action = RecommendedAction.For(crossing.Recommend, type, tracked.State);
            return tracked with { Crossing = crossing with { Action = action?.Id } };
        }

        return tracked;
    }
}
