using System.Text;
using System.Text.Json;
using NodaTime;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;
using SelMaint.Tables.Values;

namespace SelMaint.Tables;

/// <summary>Answers to the questions that a file may leave open. A clean file needs none of them.</summary>
public sealed record TableOptions
{
    public static TableOptions Default { get; } = new();

    /// <summary>The settings that <see cref="Parse"/> asks for.</summary>
    public static IReadOnlyList<string> Settings { get; } =
    ["timezone", "dateOrder", "decimal", "encoding", "sheet", "columns"];

    /// <summary>The zone of times that state none.</summary>
    internal DateTimeZone? TimeZone { get; init; }

    /// <summary>Whether a date with no time of day is midnight UTC where no zone is given, and not an error.</summary>
    public bool DatesAreUtc { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>A point or a comma.</summary>
    internal char? DecimalMark { get; init; }

    /// <summary>The encoding of text that has no byte-order mark; UTF-8 if null.</summary>
    internal Encoding? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Names for the columns of a table that has no header.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    /// <summary>
    /// Names that the header may hold. They tell it from the rows above it, and its sheet from the others.
    /// </summary>
    public IReadOnlyList<string> ExpectedColumns { get; init; } = [];

    /// <summary>The most that the input may hold once it is unpacked.</summary>
    public long MaxBytes { get; init; } = long.MaxValue;

    /// <summary>
    /// Whether the user gives settings in a query string, not on a command line. Remedies are worded to match.
    /// </summary>
    internal bool InQuery { get; init; }

    /// <summary>Reads each of the <see cref="Settings"/> as the user typed it.</summary>
    public static TableOptions Parse(Func<string, string?> valueOf, bool inQuery = false)
    {
        var options = new TableOptions { InQuery = inQuery };
        return options with
        {
            TimeZone = Read("timezone", TimeZones.Find, "a zone such as UTC, Europe/Berlin or +05:30"),
            DateOrder = Read("dateOrder", DateOrderNamed, "dmy, mdy, ymd or excel"),
            DecimalMark = Read("decimal", DecimalMarkNamed, "point or comma"),
            Encoding = Read("encoding", TextDecoding.Find, "an encoding such as utf-8, windows-1252 or shift_jis"),
            Sheet = valueOf("sheet"),
            ColumnNames = valueOf("columns")?.Split(',', StringSplitOptions.TrimEntries),
        };

        T? Read<T>(string setting, Func<string, T?> parse, string expected) =>
            valueOf(setting) is { } text
                ? parse(text)
                    ?? throw new InputException(
                        options.Spell(setting),
                        $"must be {expected}, but is {Names.Quote(text)}"
                    )
                : default;
    }

    /// <summary>The same, but times that state no zone are in UTC unless the user has given one.</summary>
    public TableOptions InUtcByDefault() => this with { TimeZone = TimeZone ?? DateTimeZone.Utc };

    /// <summary>A setting as this user would type it: <c>--date-order dmy</c> or <c>?dateOrder=dmy</c>.</summary>
    public string Spell(string setting, string? value = null) =>
        InQuery
            ? $"?{setting}={value}".TrimEnd('=')
            : $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(setting)} {value}".TrimEnd();

    private static DateOrder? DateOrderNamed(string name) =>
        name.ToLowerInvariant() switch
        {
            "dmy" or "day-first" or "dayfirst" => Values.DateOrder.DayFirst,
            "mdy" or "month-first" or "monthfirst" => Values.DateOrder.MonthFirst,
            "ymd" or "year-first" or "yearfirst" => Values.DateOrder.YearFirst,
            "excel" => Values.DateOrder.ExcelSerial,
            _ => null,
        };

    private static char? DecimalMarkNamed(string name) =>
        name.ToLowerInvariant() switch
        {
            "point" or "dot" or "." => '.',
            "comma" or "," => ',',
            _ => null,
        };
}
