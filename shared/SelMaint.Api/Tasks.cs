namespace SelMaint.Contracts.Api;

/// <param name="Subject">The id of the plan or alert that asked for it.</param>
/// <param name="ExternalId">Maximo's work order and task number, or Odoo's request id.</param>
public sealed record TaskEntry(
    string Reference,
    string Subscription,
    string Asset,
    string Subject,
    string Component,
    string Action,
    WorkStatus Status,
    DateTimeOffset CreatedAt,
    string? ExternalId = null,
    string? Note = null
);

public enum WorkStatus
{
    /// <summary>Not yet seen in the other system.</summary>
    Unsent,

    /// <summary>There, and not started.</summary>
    Open,

    Started,
    Done,
    Cancelled,

    /// <summary>It was there, and can no longer be found.</summary>
    Missing,

    /// <summary>Never sent, and never will be.</summary>
    Skipped,
}
