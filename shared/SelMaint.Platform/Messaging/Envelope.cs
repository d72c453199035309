namespace SelMaint.Platform.Messaging;

/// <summary>A serialised message on its way to one queue.</summary>
/// <param name="DueAt">When another sender may take it over. It also tells this sending from a later one.</param>
internal sealed record Envelope(
    string Id,
    string Queue,
    string Type,
    long CreatedAt,
    long Weight,
    long DueAt,
    string? TraceParent,
    byte[] Body
)
{
    /// <summary>Not a queue of ours but the exchange that outside programs bind theirs to.</summary>
    public const string PublicExchange = "selmaint.events";

    public const string TraceHeader = "traceparent";
    public const string TypeHeader = "type";
}
