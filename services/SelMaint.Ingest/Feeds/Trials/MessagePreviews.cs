using SelMaint.Contracts.Api;
using SelMaint.Ingest.Feeds.Payloads;

namespace SelMaint.Ingest.Feeds.Trials;

/// <summary>Shows what messages would give, by the reader that a running feed uses, and stores nothing.</summary>
internal sealed class MessagePreviews(FeedReader reader)
{
    private const int MaxFacts = 200;
    private const int MaxPayloadBytes = 100_000;

    public async Task<List<MessagePreview>> OfAsync(
        string feed,
        FeedSettings settings,
        IReadOnlyList<FeedMessage> messages
    ) => (await reader.ReadAsync(feed, settings, messages, isTrial: true)).ConvertAll(Of);

    private static MessagePreview Of(ParsedMessage read)
    {
        var (source, payload, _, isRetained) = read.Message;
        var isEmpty = read is { Cause: null, Stated: [], BadQuality: 0, IsIgnored: false };
        string?[] remarks =
        [
            read.IsIgnored ? "The feed ignores this topic." : null,
            read is { Cause: null, DependsOnArrival: true }
                ? "With no time of its own, it is dated at its arrival."
                : null,
            read.BadQuality > 0 ? $"Flagged as bad, and left out: {read.BadQuality:N0}." : null,
            isEmpty && isRetained ? "A retained reading counts only if it has its time." : null,
            .. read.Remarks,
        ];
        return new MessagePreview(
            source,
            payload.Length <= MaxPayloadBytes ? ForeignPayloads.TextOf(payload) : null,
            [.. read.Facts.Take(MaxFacts)],
            read.Stated.Count,
            read.Cause,
            [.. remarks.OfType<string>()]
        );
    }
}
