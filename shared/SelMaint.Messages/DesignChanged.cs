namespace SelMaint.Contracts.Messages;

/// <summary>A design has a new version, under which its assets must be recomputed.</summary>
[Message("selmaint.design.changed.v1")]
public sealed record DesignChanged(string Design, long Version);
