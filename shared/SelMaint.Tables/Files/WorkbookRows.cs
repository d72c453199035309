using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.Files;

/// <summary>
/// The rows of one sheet of an Excel workbook. A zip file keeps its index at the end, so the packed bytes are held in
/// memory.
/// </summary>
internal sealed class WorkbookRows : IRowSource
{
    public const long MaxPackedBytes = 128L << 20;
    public const long MaxInflatedBytes = 1L << 30;

    private readonly IExcelDataReader reader;
    private long number;

    public WorkbookRows(ContentStream content, TableOptions options)
    {
        TextDecoding.RegisterCodePages();
        var packed = new MemoryStream();
        ContentStream.Open(content, MaxPackedBytes).CopyTo(packed);
        try
        {
            if (content.IsZip)
            {
                packed = WorkbookArchive.Prepare(packed, Math.Min(MaxInflatedBytes, options.MaxBytes));
            }

            packed.Position = 0;
            reader = ExcelReaderFactory.CreateReader(packed);
            var sheet = ChooseSheet(options);
            reader.Reset();
            while (reader.Name != sheet && reader.NextResult()) { }

            number = 0;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Unreadable(error);
        }
    }

    public bool Read(Row row)
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }

            row.Begin(++number);
            for (var column = 0; column < reader.FieldCount; column++)
            {
                var value = reader.GetValue(column);
                row.Add(TextOf(value), isStoredNumber: value is double or int);
            }

            return true;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Unreadable(error);
        }
    }

    public void Dispose() => reader.Dispose();

    // The library reports a damaged file through whatever exception its parser happens to meet.
    private static InputException Unreadable(Exception error) =>
        new(
            "input",
            error is InvalidPasswordException
                ? "the workbook is protected by a password; save a copy without one"
                : "the workbook is damaged, or is not Excel's; save it again as xlsx or CSV"
        );

    private static string? TextOf(object? value) =>
        value switch
        {
            DateTime { Year: < 1900 } timeOfDay => timeOfDay.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            TimeSpan span => $"{(long)span.TotalHours}:{span:mm\\:ss}",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private string ChooseSheet(TableOptions options)
    {
        var expected = options.ExpectedColumns.Select(ColumnName.Key).ToHashSet();
        var sheets = new List<(string Name, int Likeness)>();
        do
        {
            if (string.Equals(reader.Name.Trim(), options.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return reader.Name;
            }

            sheets.Add((reader.Name, reader.VisibleState is null or "visible" ? Likeness(expected) : 0));
        } while (reader.NextResult());

        if (options.Sheet is not null)
        {
            throw new InputException(
                options.Spell("sheet"),
                Names.Unknown("sheet", options.Sheet, sheets.Select(sheet => sheet.Name))
            );
        }

        var best = sheets.Max(sheet => sheet.Likeness);
        var likely = sheets.Where(sheet => sheet.Likeness == best).Select(sheet => sheet.Name).ToList();
        return likely.Count == 1 || best == 0
            ? likely[0]
            : throw new InputException(
                "input",
                $"the sheets {string.Join(", ", likely.Select(Names.Quote))} each hold a table; "
                    + $"choose one with {options.Spell("sheet", "NAME")}"
            );
    }

    // 0 for an empty sheet, 1 for a filled one, 2 if it has an expected column and 3 if it has several.
    private int Likeness(HashSet<string> expected)
    {
        var row = new Row();
        var likeness = 0;
        number = 0;
        while (number < Header.RowsLookedAt && Read(row))
        {
            likeness = Math.Max(
                likeness,
                row.Width == 0 ? 0 : 1 + Math.Min(2, Header.Matches(row.ToArray(), expected))
            );
        }

        return likeness;
    }
}
