using System.IO.Compression;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>Readies the zip file of an xlsx workbook for ExcelDataReader.</summary>
internal static class WorkbookArchive
{
    private static ReadOnlySpan<byte> ErrorType => " t=\"e\""u8;

    private static ReadOnlySpan<byte> PlainType => " t=\"n\""u8;

    /// <summary>
    /// Refuses a workbook that would inflate too far. ExcelDataReader gives a cell such as #DIV/0! as blank, which
    /// would hide it, so a workbook that has any is packed again with them as plain cells, whose text it passes on.
    /// </summary>
    public static MemoryStream Prepare(MemoryStream packed, long maxInflatedBytes)
    {
        using var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                "input",
                "is a zip archive but not an xlsx workbook; unpack it, or save it as xlsx or CSV"
            );
        }

        // An entry is never inflated past the size that the index declares, so the index bounds the work.
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > maxInflatedBytes)
        {
            throw new InputException(
                "input",
                $"the workbook inflates to more than the limit of {maxInflatedBytes:N0} bytes; save it as CSV"
            );
        }

        if (!archive.Entries.Any(entry => IsSheet(entry) && CopyShowingErrors(entry, Stream.Null)))
        {
            return packed;
        }

        var repacked = new MemoryStream();
        using var copy = new ZipArchive(repacked, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var entry in archive.Entries)
        {
            using var target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
            CopyShowingErrors(entry, target);
        }

        return repacked;
    }

    private static bool IsSheet(ZipArchiveEntry entry) =>
        entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase);

    private static bool CopyShowingErrors(ZipArchiveEntry entry, Stream target)
    {
        using var source = entry.Open();
        var block = new byte[16 * 1024];
        var held = 0;
        var hasErrors = false;
        while (source.Read(block.AsSpan(held)) is > 0 and var length)
        {
            var filled = block.AsSpan(0, held + length);
            while (IsSheet(entry) && filled.IndexOf(ErrorType) is >= 0 and var position)
            {
                PlainType.CopyTo(filled[position..]);
                hasErrors = true;
            }

            // The block's end is held back, since it may be the start of a match.
            held = Math.Min(filled.Length, ErrorType.Length - 1);
            target.Write(filled[..^held]);
            filled[^held..].CopyTo(block);
        }

        target.Write(block, 0, held);
        return hasErrors;
    }
}
