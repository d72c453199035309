using System.Text.Json;
using SelMaint.Contracts;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;

namespace SelMaint.Domain.Components;

/// <summary>A component's life between two maintenance actions.</summary>
/// <param name="End">Null while it is in progress.</param>
public sealed record Cycle(DateTimeOffset? StartedAt, ThresholdCrossing? Crossing, CycleEnd? End)
{
    /// <summary>For one that was in progress when its asset was retired.</summary>
    public DateTimeOffset? RetiredAt { get; init; }

    // A part's limits are a dictionary, which a record compares by reference.
    internal bool SaysTheSameAs(Cycle? other) =>
        this == other
        || (
            (End?.Removed ?? End?.Fitted) is not null
            && JsonSerializer.Serialize(this, ContractJson.Options)
                == JsonSerializer.Serialize(other, ContractJson.Options)
        );
}
