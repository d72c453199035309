using System.Globalization;
using Spectre.Console;

namespace SelMaint.Host.Planning;

/// <summary>A plan's figures as people read them.</summary>
internal static class Shown
{
    public static string Amount(double? value) => value is { } amount && Math.Abs(amount) >= 1000
        ? amount.ToString("#,0.##", CultureInfo.InvariantCulture)
        : $"{value:G5}";

    /// <summary>As a percentage that never rounds to 100, or as a power of ten if it is tiny, even too tiny for a double.</summary>
    public static string Chance(double? logarithm) => logarithm switch
    {
        null or double.NegativeInfinity => "0 %",
        0 => "100 %",
        > -1e-10 => $"1 - {-logarithm:0.##e0}",
        > -9.2 and { } log => $"{(100 * Math.Exp(log)).ToString($"G{4 + (int)Math.Max(0, -Math.Log10(-log))}", CultureInfo.InvariantCulture)} %",
        > -1e9 and { } log when log / Math.Log(10) is var digits => $"{Math.Pow(10, digits - Math.Floor(digits)):0.##}e{Math.Floor(digits)}",
        _ => $"exp({logarithm:0.###e0})",
    };

    public static string Share(double? share) => share is null ? "" : $"{100 * share:G3} %";

    public static string Count(int count, string one, string? many = null) => count == 1 ? $"1 {one}" : $"{count:N0} {many ?? one + "s"}";

    /// <summary>A table whose cells are plain text. A heading that ends in <c>&gt;</c> has its column aligned right.</summary>
    public static Table Table(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(new TableColumn(heading.TrimEnd('>')) { Alignment = heading.EndsWith('>') ? Justify.Right : Justify.Left });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        return table;
    }
}
