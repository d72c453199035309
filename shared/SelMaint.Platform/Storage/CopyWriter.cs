using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace SelMaint.Platform.Storage;

/// <summary>
/// Rows in PostgreSQL's binary COPY format: each value is its length and its big-endian bytes. Npgsql's importer does
/// the same for any type, and looking up the type for every value made it a large part of the cost of storing a fact.
/// </summary>
internal sealed class CopyWriter(Stream target, int columns) : RowWriter
{
    // Its buffer, of twice this size, stays off the large object heap.
    private const int FlushBytes = 1 << 15;

    private readonly ArrayBufferWriter<byte> buffer = new(2 * FlushBytes);

    // The signature, no flags and no extension.
    private static ReadOnlySpan<byte> Header =>
        [0x50, 0x47, 0x43, 0x4F, 0x50, 0x59, 0x0A, 0xFF, 0x0D, 0x0A, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    public async Task WriteAsync<TRow>(IEnumerable<TRow> rows, Action<RowWriter, TRow> write)
    {
        buffer.Write(Header);
        foreach (var row in rows)
        {
            BinaryPrimitives.WriteInt16BigEndian(Take(sizeof(short)), (short)columns);
            write(this, row);
            if (buffer.WrittenCount >= FlushBytes)
            {
                await target.WriteAsync(buffer.WrittenMemory);
                buffer.ResetWrittenCount();
            }
        }

        BinaryPrimitives.WriteInt16BigEndian(Take(sizeof(short)), -1);
        await target.WriteAsync(buffer.WrittenMemory);
    }

    public override RowWriter Text(string? value)
    {
        Encoding.UTF8.GetBytes(value, Field(value is null ? null : Encoding.UTF8.GetByteCount(value)));
        return this;
    }

    public override RowWriter Whole(long? value)
    {
        BinaryPrimitives.TryWriteInt64BigEndian(Field(value is null ? null : sizeof(long)), value ?? 0);
        return this;
    }

    public override RowWriter Real(double? value) =>
        Whole(value is { } number ? BitConverter.DoubleToInt64Bits(number) : null);

    public override RowWriter Bytes(byte[]? value)
    {
        value.AsSpan().CopyTo(Field(value?.Length));
        return this;
    }

    /// <returns>The room for the value, which is none for a null.</returns>
    private Span<byte> Field(int? length)
    {
        var field = Take(sizeof(int) + (length ?? 0));
        BinaryPrimitives.WriteInt32BigEndian(field, length ?? -1);
        return field[sizeof(int)..];
    }

    private Span<byte> Take(int length)
    {
        var room = buffer.GetSpan(length)[..length];
        buffer.Advance(length);
        return room;
    }
}
