namespace SelMaint.Contracts.Messages;

/// <summary>An asset has stored facts from so long ago that it will work them in apart from the rest.</summary>
[Message("selmaint.replay.deferred.v1")]
public sealed record ReplayDeferred(string Asset);
