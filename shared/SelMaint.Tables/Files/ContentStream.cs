using System.IO.Compression;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Files;

/// <summary>
/// A user's bytes with any gzip wrapping taken off, bounded in size, whose start can be looked at without seeking.
/// The stream it was opened on stays open.
/// </summary>
public sealed class ContentStream : ForwardStream
{
    private const int StartLength = 4096;

    private readonly Stream source;
    private readonly bool isUnpacked;
    private readonly long maxBytes;
    private readonly byte[] start = new byte[StartLength];
    private readonly int startLength;
    private int startConsumed;
    private long total;

    private ContentStream(Stream source, bool isUnpacked, long maxBytes)
    {
        this.source = source;
        this.isUnpacked = isUnpacked;
        this.maxBytes = maxBytes;
        while (startLength < StartLength && ReadSource(start.AsSpan(startLength)) is > 0 and var length)
        {
            startLength += length;
        }
    }

    public ReadOnlySpan<byte> Start => start.AsSpan(0, startLength);

    internal bool IsZip => Start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>An xlsx workbook, or the container of an xls or password-protected one.</summary>
    internal bool IsWorkbook => IsZip || Start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static ContentStream Open(Stream source, long maxBytes)
    {
        var content = new ContentStream(source, isUnpacked: false, maxBytes);
        return content.Start is [0x1F, 0x8B, ..]
            ? new ContentStream(new GZipStream(content, CompressionMode.Decompress), isUnpacked: true, maxBytes)
            : content;
    }

    /// <summary>Passes over bytes of <see cref="Start"/>.</summary>
    public void Skip(int count) => startConsumed += count;

    public override int Read(Span<byte> buffer)
    {
        if (startConsumed == startLength)
        {
            return startLength < StartLength ? 0 : ReadSource(buffer);
        }

        var length = Math.Min(buffer.Length, startLength - startConsumed);
        start.AsSpan(startConsumed, length).CopyTo(buffer);
        startConsumed += length;
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && isUnpacked)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }

    private int ReadSource(Span<byte> buffer)
    {
        try
        {
            var length = source.Read(buffer);
            total += length;
            return total <= maxBytes
                ? length
                : throw new InputException("input", $"holds more than the limit of {maxBytes:N0} bytes; split it");
        }
        catch (InvalidDataException)
        {
            throw new InputException("input", "the gzip data is damaged or cut short; pack or copy the file again");
        }
    }
}
