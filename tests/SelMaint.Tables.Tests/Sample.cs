using System.IO.Compression;
using System.Text;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Tests;

internal static class Sample
{
    /// <summary>Options from pairs such as <c>timezone=UTC&amp;dateOrder=dmy</c>.</summary>
    public static TableOptions Options(string settings) =>
        TableOptions.Parse(
            settings
                .Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => (string?)pair[1])
                .GetValueOrDefault
        );

    public static List<T> Rows<T>(string text, Func<TableReader, T> read, string settings = "") =>
        Rows(Encoding.UTF8.GetBytes(text), read, Options(settings));

    public static List<T> Rows<T>(byte[] bytes, Func<TableReader, T> read, TableOptions? options = null)
    {
        using var table = TableReader.Open(new Trickle(bytes), options);
        var rows = new List<T>();
        while (table.Read())
        {
            rows.Add(read(table));
        }

        return rows;
    }

    public static (string, double) UnitAndHours(TableReader table) =>
        (table.Text(table.Require("unit")), table.Number(table.Require("run time")));

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>Cannot seek and gives few bytes at a time, like a network.</summary>
    private sealed class Trickle(byte[] bytes) : ForwardStream
    {
        private int position;

        public override int Read(Span<byte> buffer)
        {
            var length = Math.Min(Math.Min(buffer.Length, 1 + (position % 997)), bytes.Length - position);
            bytes.AsSpan(position, length).CopyTo(buffer);
            position += length;
            return length;
        }
    }
}
