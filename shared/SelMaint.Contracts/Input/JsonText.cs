using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace SelMaint.Contracts.Input;

/// <summary>
/// Opens JSON as people save it: with a byte-order mark, in UTF-16 or UTF-32, with comments and trailing commas.
/// </summary>
public static class JsonText
{
    /// <summary>How deeply the JSON may be nested.</summary>
    public const int MaxDepth = 128;

    // Shorter text is parsed whole, which is quicker.
    private const int OutlinedFromBytes = 256 * 1024;

    internal static readonly JsonReaderOptions LenientReading = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MaxDepth,
    };

    internal static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MaxDepth,
    };

    /// <summary>
    /// Hands the root to <paramref name="read"/>, which must not keep it. Long lists and objects are parsed only as far
    /// as they are read.
    /// </summary>
    /// <exception cref="InputException">The bytes are not JSON, or the reader refused them.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> bytes, Func<JsonInput, T> read)
    {
        var utf8 = ToUtf8(bytes);
        if (utf8.Length >= OutlinedFromBytes)
        {
            return read(new JsonInput(Outline(utf8, allowsSeveralValues: false).Values.Single()));
        }

        using var document = Parse(utf8);
        return read(new JsonInput(document.RootElement));
    }

    /// <summary>
    /// Any number of values that follow each other, as in JSON Lines, each parsed when its turn comes. The path of a
    /// value that is alone is <c>$</c>; that of the second of several is <c>value 2, $</c>.
    /// </summary>
    /// <exception cref="InputException">The bytes are not JSON.</exception>
    public static IEnumerable<JsonInput> Values(ReadOnlyMemory<byte> bytes)
    {
        var outline = Outline(ToUtf8(bytes), allowsSeveralValues: true);
        return outline.Values.Select(
            (value, index) => new JsonInput(value, name: outline.ValueCount > 1 ? $"value {index + 1}, $" : null)
        );
    }

    /// <summary>The same text in UTF-8, without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        // JSON starts with an ASCII character, so its zero bytes give a wide encoding away even without a mark.
        Encoding? wide = bytes.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(false, false, true),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(true, false, true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(false, false, true),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(true, false, true),
            _ => null,
        };
        var utf8 = wide is null ? bytes : Transcode(bytes.Span, wide);
        while (utf8.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            utf8 = utf8[Encoding.UTF8.Preamble.Length..];
        }

        return Utf8.IsValid(utf8.Span)
            ? utf8
            : throw new InputException(
                $"line {LineOfFirstBadByte(utf8.Span)}",
                "the text is not UTF-8 or UTF-16; save the file as UTF-8"
            );
    }

    /// <summary>Rewords a syntax error for the person who has to mend the file.</summary>
    public static InputException Explain(JsonException error)
    {
        var place = $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
        if (error.Message.Contains("maximum configured depth", StringComparison.Ordinal))
        {
            return new InputException(place, $"nested more than {MaxDepth} levels deep");
        }

        return error.Message.Contains("does not contain any JSON tokens", StringComparison.Ordinal)
            ? new InputException("line 1", "the input is empty")
            : new InputException(place, $"not valid JSON: {error.Message.Split(" LineNumber:")[0]}");
    }

    private static JsonOutline Outline(ReadOnlyMemory<byte> utf8, bool allowsSeveralValues)
    {
        try
        {
            return new JsonOutline(utf8, allowsSeveralValues);
        }
        catch (JsonException error)
        {
            throw Explain(error);
        }
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> utf8)
    {
        try
        {
            return JsonDocument.Parse(utf8, Lenient);
        }
        catch (JsonException error)
        {
            throw Explain(error);
        }
    }

    private static byte[] Transcode(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(bytes));
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                $"byte {error.Index}",
                $"the text starts as {encoding.WebName} but does not stay so; save the file as UTF-8"
            );
        }
    }

    private static int LineOfFirstBadByte(ReadOnlySpan<byte> bytes)
    {
        var valid = 0;
        while (Rune.DecodeFromUtf8(bytes[valid..], out _, out var length) == OperationStatus.Done)
        {
            valid += length;
        }

        return bytes[..valid].Count((byte)'\n') + 1;
    }
}
