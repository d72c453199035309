using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace SelMaint.Tables.Values;

/// <summary>
/// The quick way for the usual: 2026-01-31T14:30:00Z, also with a space, a fraction, an offset or no zone.
/// </summary>
public static class IsoTime
{
    private const int DateEnd = 10;
    private const int MinutesEnd = 16;
    private const int SecondsEnd = 19;
    private const int FractionEnd = 27;

    /// <param name="time">In UTC; or, where the text has no zone, what its clock shows.</param>
    public static bool TryRead(ReadOnlySpan<char> text, out DateTimeOffset time, out bool hasZone)
    {
        time = default;
        var clockEnd =
            text.Length
            - text switch
            {
                [.., 'Z'] => 1,
                [.., '+' or '-', _, _, ':', _, _] => 6,
                _ => 0,
            };
        hasZone = clockEnd < text.Length;
        if (
            clockEnd is not (MinutesEnd or (>= SecondsEnd and <= FractionEnd))
            || text[0] is '0' or '9'
            || text[DateEnd] is not ('T' or ' ')
        )
        {
            return false;
        }

        // The round-trip format has a fast parser, but wants every part spelled out.
        var zone = hasZone ? text[clockEnd..] : "Z";
        Span<byte> padded = stackalloc byte[FractionEnd + zone.Length];
        ":00.0000000"u8.CopyTo(padded[MinutesEnd..]);
        var isAscii =
            Ascii.FromUtf16(text[..clockEnd], padded, out _) == OperationStatus.Done
            && Ascii.FromUtf16(zone, padded[FractionEnd..], out _) == OperationStatus.Done;
        padded[DateEnd] = (byte)'T';
        if (
            !isAscii
            || !Utf8Parser.TryParse(padded, out DateTimeOffset stated, out var length, 'O')
            || length != padded.Length
        )
        {
            return false;
        }

        time = stated.ToUniversalTime();
        return true;
    }
}
