using SelMaint.Platform;
using SelMaint.Platform.Outbound;
using SelMaint.Platform.Secrets;

namespace SelMaint.Ingest.Feeds;

/// <summary>A feed's source failed or refused. The message is for the operator, and holds no secret.</summary>
internal sealed class FeedException(string message) : Exception(message)
{
    /// <summary>How long the source asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Any failure of a feed, in words for the operator.</summary>
    public static string Explain(Exception error) =>
        error is FeedException or SecretKeyException or UnavailableException
            ? error.Message
            : OutboundGuard.Explain(error);
}
