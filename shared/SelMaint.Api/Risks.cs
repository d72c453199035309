namespace SelMaint.Contracts.Api;

/// <param name="Outdated">
/// The asset has changed since it was assessed. Asking has set the next assessment going.
/// </param>
/// <param name="Assessment">Absent before the first, and if it failed; the asset's own route then says why.</param>
public sealed record AssetRisk(string Asset, string Design, bool Outdated, Assessment? Assessment = null);

/// <summary>An asset's state in brief.</summary>
/// <param name="MissionReliability">Of the design's mission, with no maintenance first.</param>
/// <param name="MinReliability">The design's target, if it has one.</param>
/// <param name="PastThreshold">Working components that have reached their threshold.</param>
public sealed record Assessment(
    DateTimeOffset At,
    double MissionReliability,
    double? MinReliability,
    double Meter,
    DateTimeOffset? LastFactAt,
    int Components,
    int Failed,
    int PastThreshold
)
{
    /// <summary>How many notices of each kind the asset has. Absent if it has none.</summary>
    public IReadOnlyDictionary<NoticeKind, int>? Notices { get; init; }

    /// <summary>Of its usage, if its design says.</summary>
    public string? Unit { get; init; }
}

/// <param name="BelowTarget">
/// Assets whose mission reliability, as last assessed, is below their design's minReliability.
/// </param>
/// <param name="WithNotices">Assets that had a notice when they were last assessed.</param>
public sealed record RiskSummary(long Assets, long BelowTarget, long Outdated, long WithNotices = 0);
