namespace SelMaint.Contracts.Messages;

/// <summary>What the fleet now makes of some of an asset's maintenance facts, however they came.</summary>
/// <param name="AssetVersion">
/// Rises with every change to the asset, so that the newer of two reports can be told.
/// </param>
[Message("selmaint.maintenance.changed.v1")]
public sealed record MaintenanceChanged(string Asset, long AssetVersion, IReadOnlyList<RecordedWork> Work)
{
    /// <summary>Whether these facts are old, and are told only because an earlier release did not.</summary>
    public bool IsRestatement { get; init; }
}

/// <summary>Its component, time and action name it.</summary>
/// <param name="Renews">Whether the action does, and so stands in for any other.</param>
public sealed record RecordedWork(
    string Component,
    DateTimeOffset Time,
    string Action,
    RecordedWorkStatus Status,
    string SentBy,
    double? Meter = null,
    bool Renews = false
);

public enum RecordedWorkStatus
{
    Counted,
    Retracted,

    /// <summary>It waits, is set aside, or repeats work that counts under another time.</summary>
    NotCounted,
}
