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
        : this(Open(content, options))
    {
        Guarded(() => MoveTo(ChooseSheet(options)));
    }

    private WorkbookRows(IExcelDataReader reader) => this.reader = reader;

    public static List<string> FilledSheets(ContentStream content, TableOptions options)
    {
        using var workbook = new WorkbookRows(Open(content, options));
        return Guarded(() => workbook.Sheets([]).Where(each => each.Likeness > 0).Select(each => each.Name).ToList());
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

    private static IExcelDataReader Open(ContentStream content, TableOptions options)
    {
        TextDecoding.RegisterCodePages();
        var packed = new MemoryStream();
        ContentStream.Open(content, MaxPackedBytes).CopyTo(packed);
        return Guarded(() =>
        {
            var most = Math.Min(MaxInflatedBytes, options.MaxBytes);
            var workbook = content.IsZip ? WorkbookArchive.Prepare(packed, most) : packed;
            workbook.Position = 0;
            return ExcelReaderFactory.CreateReader(workbook);
        });
    }

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw Unreadable(error);
        }
    }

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

    private bool MoveTo(string sheet)
    {
        reader.Reset();
        while (reader.Name != sheet && reader.NextResult()) { }

        number = 0;
        return reader.Name == sheet;
    }

    private IEnumerable<(string Name, int Likeness)> Sheets(HashSet<string> expected)
    {
        do
        {
            yield return (reader.Name, reader.VisibleState is null or "visible" ? Likeness(expected) : 0);
        } while (reader.NextResult());
    }

    private string ChooseSheet(TableOptions options)
    {
        var sheets = new List<(string Name, int Likeness)>();
        foreach (var sheet in Sheets([.. options.ExpectedColumns.Select(ColumnName.Key)]))
        {
            if (string.Equals(sheet.Name.Trim(), options.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                return sheet.Name;
            }

            sheets.Add(sheet);
        }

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
