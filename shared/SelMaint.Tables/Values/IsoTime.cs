using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace SelMaint.Tables.Values;

/// <summary>The quick way for what nearly every feed sends: 2026-01-31T14:30:00Z, perhaps with a fraction or an offset.</summary>
internal static class IsoTime
{
    private const int SecondsEnd = 19;
    private const int FractionEnd = 27;

    public static bool TryRead(ReadOnlySpan<char> text, out DateTimeOffset time)
    {
        time = default;
        var zoneLength = text switch { [.., 'Z'] => 1, [.., '+' or '-', _, _, ':', _, _] => 6, _ => 0 };
        var clockEnd = text.Length - zoneLength;
        if (zoneLength == 0 || clockEnd is < SecondsEnd or > FractionEnd || text[0] is '0' or '9')
        {
            return false;
        }

        // The round-trip format has a fast parser, but wants all seven digits of the fraction.
        Span<byte> padded = stackalloc byte[FractionEnd + zoneLength];
        ".0000000"u8.CopyTo(padded[SecondsEnd..]);
        if (Ascii.FromUtf16(text[..clockEnd], padded, out _) != OperationStatus.Done
            || Ascii.FromUtf16(text[clockEnd..], padded[FractionEnd..], out _) != OperationStatus.Done
            || !Utf8Parser.TryParse(padded, out DateTimeOffset stated, out var length, 'O')
            || length != padded.Length)
        {
            return false;
        }

        time = stated.ToUniversalTime();
        return true;
    }
}
