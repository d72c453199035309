using SelMaint.Tables.Files;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Layout;

/// <summary>
/// Finds the header among a table's first rows, below any title, export details or group names. It is the row of words
/// that spans the table and holds the most expected names; among equals, the fullest, and then the first that has
/// values under it.
/// </summary>
/// <param name="Names">Empty if the table has no header.</param>
/// <param name="RowCount">How many filled rows stand above the data.</param>
internal sealed record Header(string[] Names, long RowNumber, int RowCount)
{
    // The later half must be data, since it gives the table's width.
    public const int RowsLookedAt = 60;

    public static Header Find(IReadOnlyList<Row> start, TableOptions options)
    {
        string[][] rows = [.. start.Select(row => row.ToArray())];
        var expected = (options.ColumnNames ?? options.ExpectedColumns).Select(ColumnName.Key).ToHashSet();
        var width = rows.Skip(rows.Length / 2).Min(row => row.Length);
        var best = -1;
        var bestRank = (0, 0, false);
        for (var index = 0; index < rows.Length; index++)
        {
            var row = rows[index];
            var matches = Matches(row, expected);
            var hasValues = row.Any(IsValue);
            if (row.Length >= width && hasValues && matches < 2 && IsData(row, width))
            {
                break;
            }

            var rank = (
                matches,
                row.Count(cell => cell.Length > 0),
                rows.Skip(DataAfter(index)).FirstOrDefault()?.Any(IsValue) == true
            );
            if (
                (matches >= 2 || (row.Length >= width && !hasValues))
                && rank.CompareTo(bestRank) > 0
                && (best < 0 || !HoldsUnits(index))
            )
            {
                best = index;
                bestRank = rank;
            }
        }

        // Where the user names the columns, only a row that repeats those names is not data.
        return best < 0 || (options.ColumnNames is { } given && 2 * bestRank.Item1 < given.Count)
            ? new Header([], 0, 0)
            : new Header(rows[best], start[best].Number, DataAfter(best));

        int DataAfter(int index) => index + (HoldsUnits(index + 1) ? 2 : 1);

        bool HoldsUnits(int index) => index + 1 < rows.Length && IsUnits(rows[index], below: rows[index + 1]);
    }

    /// <summary>How many different cells are among the expected names, given as keys.</summary>
    public static int Matches(string[] row, HashSet<string> expected) =>
        row.Where(cell => cell.Length is > 0 and < 200)
            .Distinct()
            .Count(cell =>
                expected.Contains(ColumnName.Key(cell))
                || expected.Contains(ColumnName.Key(ColumnName.Split(cell).Name))
            );

    // Export details are a label and a value; a row that starts with a value, or is wider and has one, is past the
    // header.
    private static bool IsData(string[] row, int width) =>
        (row.Length > 2 && width > 2 && !row[0].EndsWith(':')) || NumberText.IsNumber(row[0]);

    private static bool IsValue(string cell) =>
        NumberText.IsNumber(cell) || (cell.Length > 1 && NumberText.IsMissing(cell)) || TimeText.LooksLikeDate(cell);

    // A bare "A" or "m" is a unit only above a value; above a word it is an id.
    private static bool IsUnits(string[] row, string[] below) =>
        row.Index()
            .All(cell =>
                cell.Item is "" or "-" or ['(', .., ')'] or ['[', .., ']']
                || (
                    ColumnName.IsUnit(cell.Item)
                    && !NumberText.IsMissing(cell.Item)
                    && (below.ElementAtOrDefault(cell.Index) is not { Length: > 0 } under || IsValue(under))
                )
            ) && below.Any(IsValue);
}
