namespace SelMaint.Contracts.Messages;

/// <summary>An asset has left service, or corrected facts show that it has not.</summary>
/// <param name="AssetVersion">
/// Rises with every change to the asset, so that the newer of two reports can be told.
/// </param>
[Message("selmaint.retirement.changed.v1")]
public sealed record RetirementChanged(string Asset, long AssetVersion, DateTimeOffset? RetiredAt = null);
