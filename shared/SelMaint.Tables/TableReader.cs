using System.Globalization;
using System.Text;
using NodaTime;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;
using SelMaint.Tables.Layout;
using SelMaint.Tables.Values;

namespace SelMaint.Tables;

/// <summary>
/// Reads a user's table row by row: CSV and its relatives or an Excel workbook, plain or packed with gzip, told apart
/// by content. Every refusal is an <see cref="InputException"/>. One from a cell concerns that row alone, and reading
/// may go on; one from <see cref="Read"/> is the end.
/// </summary>
/// <example><code>
/// using var table = TableReader.Open(stream, options with { ExpectedColumns = ["time", "hours"] });
/// var time = table.Require("time", "hours");
/// while (table.Read()) { total += table.Number(time); }
/// </code></example>
public sealed class TableReader : IDisposable
{
    // A spreadsheet's number for a day in 1982.
    private const int FirstLikelyDayNumber = 30_000;

    private static readonly string[] TotalWords = ["total", "totals", "grand total", "sum"];

    private readonly RowQueue rows;
    private readonly TableOptions options;
    private readonly Header header;
    private readonly NumberColumn[] numbers;
    private readonly TimeText?[] times;
    private readonly TextPool texts = new();
    private readonly char separator;
    private bool totalIsAName;

    private TableReader(RowQueue rows, char separator, TableOptions options)
    {
        this.rows = rows;
        this.separator = separator;
        this.options = options;
        var start = rows.Upcoming().Take(Header.RowsLookedAt).ToList();
        if (start.Count == 0 && !rows.MoveNext())
        {
            throw new InputException("row 1", "the input is empty");
        }

        header = Header.Find(start, options);
        for (var skipped = 0; skipped < header.RowCount; skipped++)
        {
            rows.MoveNext();
            if (rows.Current.Fault is { } fault)
            {
                throw RowError(fault);
            }
        }

        HasHeader = options.ColumnNames is not null || header.Names.Length > 0;
        Columns = options.ColumnNames
            ?? (HasHeader ? header.Names : [.. Enumerable.Repeat("", start.Max(row => row.Width))]);
        if (Columns.Any(name => name.Contains(TextDecoding.Undecodable)))
        {
            throw HeaderError(TextDecoding.Remedy(options));
        }

        numbers =
        [
            .. Enumerable.Range(0, Columns.Count).Select(column => new NumberColumn(column, rows, separator, options)),
        ];
        times = new TimeText?[Columns.Count];
    }

    /// <summary>The names as the header spells them; empty for a column without one.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>False if the table starts with values and the user named no columns.</summary>
    internal bool HasHeader { get; }

    /// <summary>The current row's number as an editor or a spreadsheet shows it.</summary>
    internal long RowNumber => rows.Current.Number;

    /// <summary>The names of a workbook's sheets that are neither hidden nor empty. None for any other file.</summary>
    public static IReadOnlyList<string> SheetsIn(Stream stream, TableOptions options)
    {
        var content = ContentStream.Open(stream, options.MaxBytes);
        return content.IsWorkbook ? WorkbookRows.FilledSheets(content, options) : [];
    }

    /// <summary>Finds the header. The stream need not seek, and stays open.</summary>
    public static TableReader Open(Stream stream, TableOptions? options = null)
    {
        options ??= TableOptions.Default;
        var content = ContentStream.Open(stream, options.MaxBytes);
        IRowSource source = content.IsWorkbook
            ? new WorkbookRows(content, options)
            : new DelimitedRows(content, options);
        try
        {
            return new TableReader(new RowQueue(source), (source as DelimitedRows)?.Separator ?? Dialect.None, options);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The column with the first of these names that any has, whatever its letter case, spacing or unit.
    /// </summary>
    public int? Find(params ReadOnlySpan<string> names) => Find(except: [], names);

    /// <summary>The same, among the columns that are not spoken for.</summary>
    public int? Find(HashSet<int> except, ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            var key = ColumnName.Key(name);
            var found = Only(name, except, column => column.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? Only(name, except, column => key != "" && ColumnName.Key(column) == key)
                ?? Only(name, except, column => key != "" && ColumnName.Key(ColumnName.Split(column).Name) == key);
            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }

    public int Require(params ReadOnlySpan<string> names) => Find(names) ?? throw NoColumn(names[0]);

    public InputException NoColumn(string name, string? remedy = null) =>
        HeaderError(
            HasHeader
                ? $"has no column {Names.Quote(name)}, only "
                    + $"{string.Join(", ", Columns.Take(20).Select(Names.Quote))}"
                    + (remedy is null ? "" : $"; {remedy}")
                : "the table has no header; add one, "
                    + $"or name its columns with {options.Spell("columns", "NAME,NAME,…")}"
        );

    /// <summary>Moves to the next row that holds data. False at the end.</summary>
    public bool Read()
    {
        while (rows.MoveNext())
        {
            var row = rows.Current;
            if (RepeatsHeader(row))
            {
                continue;
            }

            if (row.Width > Columns.Count)
            {
                row.Fault ??=
                    $"has {row.Width} cells, but the table has {Columns.Count} columns; "
                    + "put a value that holds the separator in quotes";
            }
            else if (row.Width < Columns.Count && separator == Dialect.Blanks)
            {
                row.Fault ??=
                    $"has {row.Width} of {Columns.Count} cells, and blanks do not show which are missing; "
                    + "write NA there, or save as CSV";
            }
            else if (!totalIsAName && row[0] is [> '9', ..] && IsTotal(row[0]))
            {
                totalIsAName = rows.Upcoming().Any();
                row.Fault ??= totalIsAName ? null : "is a row of totals, not data; delete it";
            }

            return true;
        }

        return false;
    }

    /// <summary>The column's cells in the rows to come, as far as they can be seen ahead.</summary>
    public IEnumerable<string> CellsAhead(int column) =>
        rows.Upcoming().Where(row => !RepeatsHeader(row)).Select(row => row[column].ToString());

    /// <summary>
    /// Whether the column's next value is a date. One that could be a number is so only in a column called date, or
    /// where several cells, and all, are like 20250110.
    /// </summary>
    public bool HoldsDates(int column)
    {
        if (rows.Upcoming().FirstOrDefault(row => !NumberText.IsMissing(row[column])) is not { } first)
        {
            return false;
        }

        var isCalledDate = ColumnName.Key(Columns[column]) is "date" or "eventdate" or "failuredate";
        var filled = CellsAhead(column).Where(cell => !NumberText.IsMissing(cell));
        return TimeText.IsDate(first[column])
            || (isCalledDate && NumberText.TryRead(first[column], '.', out var count) && count >= FirstLikelyDayNumber)
            || (filled.All(IsCompactDate) && filled.Skip(2).Any());

        static bool IsCompactDate(string cell) =>
            DateOnly.TryParseExact(cell, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && date.Year is >= 1950 and < 2100;
    }

    /// <summary>Whether the cells to come are numbers, where they are not missing.</summary>
    public bool HoldsNumbers(int column) =>
        CellsAhead(column).Where(cell => !NumberText.IsMissing(cell)).ToList() is [_, ..] filled
        && filled.TrueForAll(cell => NumberText.IsNumber(cell));

    /// <summary>The cell without padding or quotes, valid until the next row is read.</summary>
    internal ReadOnlySpan<char> Cell(int column) =>
        rows.Current.Fault is { } fault ? throw RowError(fault) : rows.Current[column];

    public bool IsBlank(int column) => Cell(column).IsEmpty;

    public string Text(int column)
    {
        var cell = Cell(column);
        return cell.Contains(TextDecoding.Undecodable)
            ? throw Error(column, TextDecoding.Remedy(options))
            : texts.Get(cell);
    }

    /// <summary>
    /// Text in which a no-break space and its kin are a plain space, or nothing if they have no width.
    /// </summary>
    public string Id(int column)
    {
        var cell = Cell(column);
        return Ascii.IsValid(cell) ? texts.Get(cell) : IdText.Plain(Text(column));
    }

    /// <summary>Whether the cell is blank or says NA, N/A, null or a dash.</summary>
    public bool IsMissing(int column) => NumberText.IsMissing(Cell(column));

    /// <summary>A finite number.</summary>
    public double Number(int column)
    {
        _ = Cell(column);
        return numbers[column].Read(out var value) is { } fault ? throw ValueError(column, fault) : value;
    }

    /// <summary>A finite number, or null for a cell that is blank or says NA, N/A, null or a dash.</summary>
    public double? OptionalNumber(int column) => IsMissing(column) ? null : Number(column);

    /// <summary>The same, within a range.</summary>
    public double? OptionalNumber(int column, NumberRange range)
    {
        var number = OptionalNumber(column);
        return number is { } value && !range.Contains(value)
            ? throw Error(column, $"must be {range.Description}, but is {value}")
            : number;
    }

    /// <summary>An optional amount of money, with the sign or the code of its currency if the cell has one.</summary>
    public (double Amount, string? Currency)? OptionalMoney(int column)
    {
        numbers[column].IsMoney = true;
        MoneyText.Amount(Cell(column), out var currency);
        return OptionalNumber(column) is { } amount ? (amount, currency.IsEmpty ? null : texts.Get(currency)) : null;
    }

    /// <summary>What a cell of JSON holds, or null for one that is missing.</summary>
    internal T? OptionalJson<T>(int column, Func<JsonInput, T?> read)
        where T : class
    {
        if (IsMissing(column))
        {
            return null;
        }

        var json = Encoding.UTF8.GetBytes(Text(column));
        try
        {
            return JsonText.Read(json, read);
        }
        catch (InputException error)
        {
            throw Error(column, error.Message);
        }
    }

    /// <summary>True or false, yes or no, 1 or 0; null for a blank cell.</summary>
    public bool? OptionalBoolean(int column) =>
        IsBlank(column)
            ? null
            : Text(column).ToLowerInvariant() switch
            {
                "true" or "yes" or "y" or "1" or "1.0" => true,
                "false" or "no" or "n" or "0" or "0.0" => false,
                _ => throw Error(column, $"must be true or false, but is {Names.Quote(Text(column))}"),
            };

    /// <summary>An instant in UTC. The time of day may stand in a column of its own.</summary>
    public DateTimeOffset Time(int column, int? clockColumn = null)
    {
        var reader = times[column] ??= TimesOf(column, clockColumn ?? column);
        var text = clockColumn is { } clock && !IsBlank(clock) ? $"{Cell(column)} {Cell(clock)}" : Cell(column);
        return reader.Read(text, out var time) is { } fault ? throw ValueError(column, fault) : time;
    }

    public InputException Error(int column, string cause) =>
        new($"row {RowNumber}, column {(Columns[column] == "" ? column + 1 : Names.Quote(Columns[column]))}", cause);

    public InputException RowError(string cause) => new($"row {RowNumber}", cause);

    public InputException HeaderError(string cause) => new($"row {Math.Max(1, header.RowNumber)}", cause);

    public void Dispose() => rows.Dispose();

    private static bool IsTotal(ReadOnlySpan<char> cell)
    {
        foreach (var word in TotalWords)
        {
            if (cell.TrimEnd(':').Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private InputException ValueError(int column, string fault) =>
        Error(column, Cell(column).Contains(TextDecoding.Undecodable) ? TextDecoding.Remedy(options) : fault);

    // A header such as "time (UTC)" states the zone.
    private TimeText TimesOf(int column, int clockColumn) =>
        new(
            TimeZones.OffsetOf(ColumnName.Split(Columns[clockColumn]).Suffix) is { } offset
                ? options with
                {
                    TimeZone = DateTimeZone.ForOffset(offset),
                }
                : options,
            () => rows.Upcoming().Select(row => row[column].ToString())
        );

    private int? Only(string name, HashSet<int> except, Func<string, bool> matches) =>
        Enumerable.Range(0, Columns.Count).Except(except).Where(column => matches(Columns[column])).ToList() switch
        {
            [] => null,
            [var only] => only,
            var several => throw HeaderError(
                $"columns {several[0] + 1} and {several[1] + 1} could both be {Names.Quote(name)}; rename one"
            ),
        };

    // Files that were joined end to end have their header again and again.
    private bool RepeatsHeader(Row row)
    {
        var same = 0;
        while (same < header.Names.Length && row[same].SequenceEqual(header.Names[same]))
        {
            same++;
        }

        return same == row.Width && same == header.Names.Length;
    }
}
