using System.Text;

namespace SelMaint.Tables.Files;

/// <summary>
/// Finds a text's encoding from its first bytes. A legacy code page leaves no mark and is never guessed: bytes that do
/// not decode become <see cref="Undecodable"/>, which is refused wherever it would be used.
/// </summary>
internal static class TextDecoding
{
    /// <summary>A noncharacter, which no real text holds.</summary>
    public const char Undecodable = '\uFFFF';

    private static readonly DecoderFallback MarkUndecodable = new DecoderReplacementFallback($"{Undecodable}");

    static TextDecoding() => RegisterCodePages();

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding? Find(string name)
    {
        var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(number, out var codePage) && codePage > 0
                ? Encoding.GetEncoding(codePage)
                : Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The encoding of a text that starts with these bytes, and the length of its byte-order mark.</summary>
    public static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> start, Encoding? declared)
    {
        var (codePage, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (65001, 3),
            [0xFF, 0xFE, 0, 0, ..] => (12000, 4),
            [0, 0, 0xFE, 0xFF, ..] => (12001, 4),
            [0xFF, 0xFE, ..] => (1200, 2),
            [0xFE, 0xFF, ..] => (1201, 2),
            [not 0, 0, 0, 0, ..] => (12000, 0),
            [0, 0, 0, not 0, ..] => (12001, 0),
            [not 0, 0, not 0, 0, ..] => (1200, 0),
            [0, not 0, 0, not 0, ..] => (1201, 0),
            _ => (declared?.CodePage ?? 65001, 0),
        };
        return (Encoding.GetEncoding(codePage, EncoderFallback.ReplacementFallback, MarkUndecodable), markLength);
    }

    public static string Remedy(TableOptions options) =>
        $"holds bytes that are not {options.Encoding?.WebName ?? "UTF-8"} text; save the file as UTF-8, "
        + $"or name its encoding, such as {options.Spell("encoding", "windows-1252")}";
}
