using System.Security.Cryptography;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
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
    IReadOnlyList<Fact> Facts,
    string? Cause,
    bool DependsOnArrival
);

internal enum UntimedReadings
{
    Refused,
    TimedOnArrival,
}

/// <summary>
/// Turns the messages of one kind of feed into facts. The same message, with the same time of arrival, gives the same
/// facts.
/// </summary>
internal abstract partial class PayloadReader(UntimedReadings untimed)
{
    public const int MaxBytes = 4 << 20;

    /// <summary>At its densest a payload has a fact in eight bytes, or a node of a snapshot in two.</summary>
    public const int MemoryPerByte = 64;

    private const int MaxCauseLength = 2_000;

    public ParsedMessage Read(FeedMessage message)
    {
        var isTimedOnArrival = false;
        try
        {
            IReadOnlyList<Fact> facts = message.Payload.Length switch
            {
                0 => [],
                > MaxBytes => throw new InputException(
                    "payload",
                    $"is larger than the limit of {MaxBytes >> 20} MB; send it with `selmaint send`"
                ),
                _ => FactsIn(message, Now),
            };
            return new ParsedMessage(message, facts, null, isTimedOnArrival);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Even a fault of ours must not let one message hold up the feed for ever.
            var cause =
                error is InputException
                    ? QueryParameter().Replace(error.Message, "\"$1\": \"$2\"")
                    : $"SelMaint failed on it: {error.Message}";
            var mayBeTimedOnArrival = untimed == UntimedReadings.TimedOnArrival && !message.IsRetained;
            return new ParsedMessage(
                message,
                [],
                cause.Length > MaxCauseLength ? $"{cause[..MaxCauseLength]}…" : cause,
                mayBeTimedOnArrival
            );
        }

        DateTimeOffset? Now(JsonInput reading)
        {
            isTimedOnArrival = !message.IsRetained;
            return message.IsRetained ? null
                : untimed == UntimedReadings.TimedOnArrival ? message.ReceivedAt
                : throw reading.Error("has no absolute time, which this feed requires");
        }
    }

    protected abstract IReadOnlyList<Fact> FactsIn(FeedMessage message, ArrivalTime arrivalTime);

    // The readers word their remedies for a query string. A feed has fields of the same names.
    [GeneratedRegex(@"\?(timezone|dateOrder|senmlNames|senmlIgnore)=([^\s);]+)")]
    private static partial Regex QueryParameter();
}
