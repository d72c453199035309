namespace SelMaint.Contracts.Messages;

/// <summary>A refit is stored as running, and its work is still to be done.</summary>
[Message("selmaint.refit.requested.v1")]
public sealed record RefitRequested(string Refit);
