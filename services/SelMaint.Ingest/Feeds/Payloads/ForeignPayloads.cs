using System.Text;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Payloads;

/// <summary>Says what a payload is that is not JSON, where that helps more than the place of a syntax error.</summary>
internal static partial class ForeignPayloads
{
    private const int SampledBytes = 500;

    /// <summary>The payload as text, or null if it is binary.</summary>
    public static string? TextOf(byte[] payload)
    {
        try
        {
            var text = Encoding.UTF8.GetString(JsonText.ToUtf8(payload).Span);
            return text.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter)) ? null : text;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Null if it may be JSON with a mistake in it.</summary>
    public static string? Describe(FeedMessage message)
    {
        if (TextOf(message.Payload) is not { } text)
        {
            return DescribeBinary(message);
        }

        var start = text[..Math.Min(text.Length, SampledBytes)].Trim();
        return start switch
        {
            ['<', ..] => "is XML, which a feed of this kind does not read; send JSON",
            _ when LineProtocol().IsMatch(start) =>
                "is InfluxDB line protocol; in Telegraf's output set data_format = \"json\", "
                    + "and choose the preset telegraf",
            [var first, ..] when char.IsLetter(first) =>
                $"is the text {Names.Quote(start)}, which is neither a number nor JSON; if that is all its topic "
                    + "carries, ignore the topic",
            _ => null,
        };
    }

    private static string? DescribeBinary(FeedMessage message) =>
        message.Payload switch
        {
            _ when message.Source.StartsWith("spBv1.0/", StringComparison.Ordinal) =>
                "is binary Sparkplug B, which SelMaint does not read; have a gateway decode it and publish JSON",
            [0x1F, 0x8B, ..] => "is binary, packed with gzip; send the JSON unpacked",

            // JSON in a legacy encoding.
            [(byte)'{' or (byte)'[', >= (byte)' ' or (byte)'\n' or (byte)'\r', .., >= (byte)' ' or (byte)'\n'] => null,
            _ => "is binary, as Sparkplug, Protocol Buffers, CBOR and MessagePack are; SelMaint reads only JSON",
        };

    [GeneratedRegex(@"^\w[^\s]* [^\s=]+=\S")]
    private static partial Regex LineProtocol();
}
