using System.IO.Compression;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>How much a file may come to once it is unpacked, so that memory can be set aside for reading it.</summary>
public static class UnpackedSize
{
    // The index of a larger archive could itself take much memory.
    private const int MaxBytesOfArchiveOpened = 1 << 20;

    /// <returns>At most <paramref name="maxBytes"/>, which is also the answer for a file that is damaged.</returns>
    public static long Of(ArraySegment<byte> file, long maxBytes)
    {
        if (file.AsSpan() is not ([0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..]))
        {
            return Math.Min(file.Count, maxBytes);
        }

        try
        {
            using var packed = new MemoryStream(file.Array!, file.Offset, file.Count, writable: false);
            using var content = ContentStream.Open(packed, maxBytes);
            return !content.IsZip ? LengthOf(content)
                : file[0] == 'P' && file.Count <= MaxBytesOfArchiveOpened ? LengthOfEntries(packed, maxBytes)
                : maxBytes;
        }
        catch (Exception error) when (error is InputException or InvalidDataException or IOException)
        {
            return maxBytes;
        }
    }

    // The length in a gzip trailer is only that of the last member, so the bytes are counted.
    private static long LengthOf(ContentStream content)
    {
        Span<byte> block = stackalloc byte[16 * 1024];
        var total = 0L;
        while (content.Read(block) is > 0 and var length)
        {
            total += length;
        }

        return total;
    }

    private static long LengthOfEntries(MemoryStream packed, long maxBytes)
    {
        using var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
        return (long)Math.Min(maxBytes, archive.Entries.Sum(entry => (double)(ulong)entry.Length));
    }
}
