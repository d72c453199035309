using SelMaint.Contracts.Api;
using SelMaint.Contracts.Messages;

namespace SelMaint.Domain.Components;

/// <summary>A component's life between two maintenance actions.</summary>
/// <param name="End">Null while it is in progress.</param>
public sealed record Cycle(DateTimeOffset? StartedAt, ThresholdCrossing? Crossing, CycleEnd? End);
