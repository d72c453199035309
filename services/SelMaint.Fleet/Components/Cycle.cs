using SelMaint.Contracts.Messages;

namespace SelMaint.Fleet.Components;

/// <summary>A stretch of a component's life between two maintenance actions.</summary>
/// <param name="End">Null while it is in progress.</param>
[GenerateSerializer, Immutable]
internal sealed record Cycle(DateTimeOffset? StartedAt, ThresholdCrossing? Crossing, CycleEnd? End);

/// <summary>A finished cycle, and what the action that ended it did.</summary>
/// <param name="Usage">How long the component ran in this cycle.</param>
/// <param name="Failed">Whether it was failed when the action was done.</param>
[GenerateSerializer, Immutable]
internal sealed record CycleEnd(
    int Cycle,
    string Action,
    DateTimeOffset Time,
    double Meter,
    double Usage,
    bool Failed,
    double CycleReliability,
    double AgeBefore,
    double AgeAfter,
    double HazardFactorBefore,
    double HazardFactorAfter
);
