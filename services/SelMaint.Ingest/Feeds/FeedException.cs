namespace SelMaint.Ingest.Feeds;

/// <summary>A feed's source failed or refused. The message is for the operator, and holds no secret.</summary>
internal sealed class FeedException(string message) : Exception(message);
