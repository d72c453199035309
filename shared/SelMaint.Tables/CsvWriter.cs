using System.Buffers;
using System.Globalization;

namespace SelMaint.Tables;

/// <summary>Writes RFC 4180 CSV in which no user's text can become a spreadsheet formula.</summary>
public sealed class CsvWriter(TextWriter output)
{
    // Semicolons and tabs are quoted too, since a spreadsheet in another locale would start a new cell at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> StartFormula = SearchValues.Create("=+-@＝＋－＠");

    /// <summary>Begins with a byte-order mark, without which Excel reads UTF-8 as the local code page.</summary>
    public static CsvWriter ForSpreadsheet(TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(output);
        output.Write('\uFEFF');
        return new CsvWriter(output);
    }

    /// <summary>Writes text, numbers, booleans and times; null is an empty cell.</summary>
    public void WriteRow(params ReadOnlySpan<object?> cells)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            output.Write(column == 0 ? "" : ",");
            output.Write(
                cells[column] switch
                {
                    null => "",
                    bool flag => flag ? "true" : "false",
                    DateTimeOffset time => time.UtcDateTime.ToString(
                        "yyyy-MM-ddTHH:mm:ss.FFFFFFFZ",
                        CultureInfo.InvariantCulture
                    ),
                    double or float or decimal or int or long => Convert.ToString(
                        cells[column],
                        CultureInfo.InvariantCulture
                    ),
                    var other => Escape(other.ToString() ?? ""),
                }
            );
        }

        output.Write("\r\n");
    }

    private static string Escape(string text)
    {
        var couldBeFormula =
            text is ['\t' or '\r' or '\n', ..]
            || (text.AsSpan().TrimStart() is [var first, ..] && StartFormula.Contains(first));
        var inert = couldBeFormula ? $"'{text}" : text;
        return inert.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : inert;
    }
}
