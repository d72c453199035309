namespace SelMaint.Contracts.Messages;

/// <summary>The public events about alerts that one commit has announced, in their order.</summary>
[Message("selmaint.alerts.announced.v1")]
public sealed record AlertsAnnounced(IReadOnlyList<AlertEvent> Events)
{
    /// <summary>Keeps a message to some hundred kilobytes.</summary>
    public const int MostEvents = 500;
}

/// <summary>Exactly one of the two is given.</summary>
public sealed record AlertEvent(AlertRaised? Raised = null, AlertChanged? Changed = null);
