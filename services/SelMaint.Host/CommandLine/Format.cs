using System.Globalization;
using Spectre.Console;

namespace SelMaint.Host.CommandLine;

/// <summary>Figures and tables as people read them.</summary>
internal static class Format
{
    /// <summary>An estimate, to five digits.</summary>
    public static string Number(double? value) =>
        value switch
        {
            null => "-",
            >= 1e4 and < 1e9 => value.Value.ToString("F0", CultureInfo.InvariantCulture),
            _ => value.Value.ToString("g5", CultureInfo.InvariantCulture),
        };

    /// <summary>A cost or a time.</summary>
    public static string Amount(double? value) =>
        value is { } amount && Math.Abs(amount) >= 1000
            ? amount.ToString("#,0.##", CultureInfo.InvariantCulture)
            : $"{value:G5}";

    /// <summary>
    /// As a percentage that never rounds to 100, or as a power of ten if it is tiny, even too tiny for a double.
    /// </summary>
    public static string Chance(double? logarithm) =>
        logarithm switch
        {
            null or double.NegativeInfinity => "0 %",
            0 => "100 %",
            > -1e-10 => $"1 - {-logarithm:0.##e0}",
            > -9.2 and { } log => AsPercent(log),
            > -1e9 and { } log => AsPowerOfTen(log),
            _ => $"exp({logarithm:0.###e0})",
        };

    public static string Share(double? share) =>
        share is null ? ""
        : share >= 1 ? $"{100 * share:N0} %"
        : $"{100 * share:G3} %";

    public static string Count(int count, string one, string? many = null) =>
        count == 1 ? $"1 {one}" : $"{count:N0} {many ?? one + "s"}";

    /// <summary>An empty table for a column of names and then columns of figures.</summary>
    public static Table FigureTable(string names, params string[] figures) =>
        new Table()
            .Border(TableBorder.Simple)
            .AddColumns([
                new TableColumn(names),
                .. figures.Select(heading => new TableColumn(heading).RightAligned().NoWrap()),
            ]);

    /// <summary>
    /// A table whose cells are plain text. A heading that ends in <c>&gt;</c> has its column aligned right.
    /// </summary>
    public static Table Table(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(
                new TableColumn(heading.TrimEnd('>'))
                {
                    Alignment = heading.EndsWith('>') ? Justify.Right : Justify.Left,
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        return table;
    }

    // One more digit for each leading nine, so that 99.999 % does not round to 100.
    private static string AsPercent(double logarithm)
    {
        var digits = 4 + (int)Math.Max(0, -Math.Log10(-logarithm));
        return $"{(100 * Math.Exp(logarithm)).ToString($"G{digits}", CultureInfo.InvariantCulture)} %";
    }

    private static string AsPowerOfTen(double logarithm)
    {
        var power = logarithm / Math.Log(10);
        return $"{Math.Pow(10, power - Math.Floor(power)):0.##}e{Math.Floor(power)}";
    }
}
