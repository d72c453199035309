using System.Security.Cryptography;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Messages;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds;

/// <param name="Source">The topic, the routing key, or the page.</param>
/// <param name="IsRetained">Whether it is an MQTT broker's copy of a past message, whose age nobody knows.</param>
internal sealed record FeedMessage(string Source, byte[] Payload, DateTimeOffset ReceivedAt, bool IsRetained = false)
{
    public string Digest() => StableId.Of("msg", Source, Convert.ToHexString(SHA256.HashData(Payload)));
}

/// <summary>What a message came to: facts, or the cause why it is unreadable.</summary>
/// <param name="DependsOnArrival">Whether the same bytes at another time would mean something else.</param>
internal sealed record ParsedMessage(
    FeedMessage Message,
    IReadOnlyList<StatedFact> Stated,
    string? Cause,
    bool DependsOnArrival
)
{
    public IEnumerable<Fact> Facts => Stated.Select(each => each.Fact);

    /// <summary>Whether the feed ignores its topic.</summary>
    public bool IsIgnored { get; init; }

    /// <summary>How many of its readings were flagged as bad.</summary>
    public int BadQuality { get; init; }

    /// <summary>What a person who previews it should know.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];
}
