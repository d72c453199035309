using System.Globalization;
using System.Text.RegularExpressions;

namespace SelMaint.Tables.Values;

public enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,

    /// <summary>Days since the end of 1899, as a spreadsheet counts them.</summary>
    ExcelSerial,
}

/// <summary>
/// Reads the date part of a time: 2026-01-31, 20260131, 31.01.2026, 1/31/26, 31-Jan-26, January 31st, 2026 or
/// 2026年1月31日.
/// </summary>
internal static partial class DateText
{
    private static readonly DateOrder[] Orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>Each order in which the text is a date of the calendar, with that date.</summary>
    public static List<(DateOrder Order, DateOnly Date)> Readings(string text)
    {
        var match = ThreeParts().Match(text);
        var readings = new List<(DateOrder, DateOnly)>();
        if (!match.Success)
        {
            return readings;
        }

        var first = match.Groups["a"].Value;
        var second = match.Groups["b"].Value;
        var third = match.Groups["c"].Value;
        foreach (var order in Orders)
        {
            var date = order switch
            {
                DateOrder.DayFirst => DateOf(third, second, first),
                DateOrder.MonthFirst => DateOf(third, first, second),

                // 03-Jan-26 is how spreadsheets write the third of January.
                _ => first.Length == 4 || char.IsAsciiDigit(second[0]) ? DateOf(first, second, third) : null,
            };
            if (date is { } valid)
            {
                readings.Add((order, valid));
            }
        }

        return readings;
    }

    /// <summary>
    /// Whether the text is digits alone and does not start with a whole year, so that its order is a matter of custom.
    /// </summary>
    public static bool DependsOnOrder(string text) => YearNotFirst().IsMatch(text);

    private static DateOnly? DateOf(string yearText, string monthText, string dayText)
    {
        var month =
            monthText.Length <= 2 && int.TryParse(monthText, out var number)
                ? number
                : 1 + Array.FindIndex(Months, name => name.StartsWith(monthText, StringComparison.OrdinalIgnoreCase));
        if (
            yearText.Length is not (2 or 4)
            || dayText.Length > 2
            || month is < 1 or > 12
            || !int.TryParse(yearText, out var year)
            || !int.TryParse(dayText, out var day)
        )
        {
            return null;
        }

        year +=
            yearText.Length == 4 ? 0
            : year < 69 ? 2000
            : 1900;
        return year > 0 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;
    }

    [GeneratedRegex(
        """
            ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
            ( (?<a>[0-9]{4})(?<b>[0-9]{2})(?<c>[0-9]{2})
            | (?<a>[0-9]{1,2})(?<b>[a-z]{3})(?<c>[0-9]{2,4})
            | (?<a>[0-9]{1,4}|[a-z]{3,9})(st|nd|rd|th)?[-/.,\s年년]+
              (?<b>[0-9]{1,2}|[a-z]{3,9})(st|nd|rd|th)?[-/.,\s月월]+(?<c>[0-9]{1,4})[.日일]?
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ThreeParts();

    [GeneratedRegex(@"(^|\s)(?<![0-9]{4}[.\s]*)[0-9]{1,2}[-/.\s]+[0-9]{1,2}[-/.\s]+[0-9]")]
    private static partial Regex YearNotFirst();
}
