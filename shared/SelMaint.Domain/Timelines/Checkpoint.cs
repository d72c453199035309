using SelMaint.Domain.Components;

namespace SelMaint.Domain.Timelines;

/// <summary>
/// An asset's state with every fact before <paramref name="Time"/> applied and no other. It is stored.
/// </summary>
/// <param name="Components">
/// By id, so that a checkpoint that has outlived its facts still serves under a later design.
/// </param>
public sealed record Checkpoint(DateTimeOffset Time, MeterState Meter, Dictionary<string, TrackedComponent> Components)
{
    /// <summary>By component. Null if there is none.</summary>
    public Dictionary<string, LatestWork>? Work { get; init; }

    /// <summary>Null in a checkpoint from release 1.0.</summary>
    public ReadingState? Readings { get; init; }

    /// <summary>By component. Null if there is none.</summary>
    public Dictionary<string, UnmeteredWork>? Unmetered { get; init; }

    public UsageCalendar? Calendar { get; init; }

    public bool HasEvents { get; init; }

    public DateTimeOffset? RetiredAt { get; init; }

    /// <summary>Null unless it is only held in memory: how many facts lie between the last stored one and it.</summary>
    internal int? FactsAfterStored { get; init; }
}
