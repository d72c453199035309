using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Payloads;

internal enum UntimedReadings
{
    Refused,
    TimedOnArrival,
}

/// <summary>
/// Turns the messages of one kind of feed into facts. The same message, with the same time of arrival, gives the same
/// facts.
/// </summary>
internal abstract partial class PayloadReader(UntimedReadings untimed, FactReadOptions options)
{
    public const int MaxBytes = 4 << 20;

    /// <summary>At its densest a payload has a fact in eight bytes, or a node of a snapshot in two.</summary>
    public const int MemoryPerByte = 64;

    private const int MaxCauseLength = 2_000;

    public ParsedMessage Read(FeedMessage message)
    {
        if (Ignores(message.Source))
        {
            return new ParsedMessage(message, [], null, DependsOnArrival: false) { IsIgnored = true };
        }

        var isTimedOnArrival = false;
        var found = new PayloadFindings(options, Now);
        try
        {
            if (message.Payload.Length > MaxBytes)
            {
                throw new InputException(
                    "payload",
                    $"is larger than the limit of {MaxBytes >> 20} MB; send it with `selmaint send`"
                );
            }

            if (message.Payload.Length > 0)
            {
                Read(message, found);
            }

            return new ParsedMessage(message, found.Facts, null, isTimedOnArrival)
            {
                BadQuality = found.BadQuality,
                Remarks = found.PassedOver.Any()
                    ? [$"Passed over as no number: {string.Join(", ", found.PassedOver)}."]
                    : [],
            };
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

    protected virtual bool Ignores(string source) => false;

    protected abstract void Read(FeedMessage message, PayloadFindings found);

    // The readers word their remedies for a query string. A feed has fields of the same names.
    [GeneratedRegex(@"\?(timezone|dateOrder|senmlNames|senmlIgnore)=([^\s);]+)")]
    private static partial Regex QueryParameter();
}
