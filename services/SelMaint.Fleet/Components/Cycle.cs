using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;

namespace SelMaint.Fleet.Components;

/// <summary>A stretch of a component's life between two maintenance actions.</summary>
/// <param name="End">Null while it is in progress.</param>
[GenerateSerializer, Immutable]
internal sealed record Cycle(DateTimeOffset? StartedAt, ThresholdCrossing? Crossing, CycleEnd? End);
