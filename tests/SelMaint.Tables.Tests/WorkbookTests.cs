using ClosedXML.Excel;
using static SelMaint.Tables.Tests.Sample;

namespace SelMaint.Tables.Tests;

public class WorkbookTests
{
    [Fact]
    public void Stored_numbers_and_dates_keep_their_values_and_rows()
    {
        var bytes = Workbook(
            (
                "Log",
                [
                    ["Pumps"],
                    [],
                    ["when", "hours"],
                    [new DateTime(2026, 2, 1, 15, 30, 7), 1.234],
                    [],
                    [new DateTime(2026, 2, 2), "12,5"],
                ]
            )
        );
        Assert.Equal(
            [
                (4, new DateTimeOffset(2026, 2, 1, 14, 30, 7, default), 1.234),
                (6, new DateTimeOffset(2026, 2, 1, 23, 0, 0, default), 12.5),
            ],
            Rows(bytes, table => (table.RowNumber, table.Time(0), table.Number(1)), Options("timezone=Europe/Berlin"))
        );
    }

    [Fact]
    public void A_date_and_a_time_of_day_may_stand_in_two_cells()
    {
        var bytes = Workbook(
            (
                "Log",
                [
                    ["date", "time"],
                    [new DateTime(2026, 2, 1), new TimeSpan(9, 30, 7)],
                ]
            )
        );
        Assert.Equal(
            [new DateTimeOffset(2026, 2, 1, 9, 30, 7, default)],
            Rows(bytes, table => table.Time(0, clockColumn: 1), Options("timezone=UTC"))
        );
    }

    [Fact]
    public void The_sheet_is_found_by_its_columns_or_asked_for()
    {
        var bytes = Workbook(
            (
                "Notes",
                [
                    ["Read me"],
                ]
            ),
            (
                "Log",
                [
                    ["unit", "run time"],
                    ["a", 1],
                ]
            )
        );
        Assert.Equal([("a", 1)], Rows(bytes, UnitAndHours, new TableOptions { ExpectedColumns = ["unit"] }));
        Assert.Equal([("a", 1)], Rows(bytes, UnitAndHours, Options("sheet=log")));
        Assert.Contains("--sheet NAME", Refusal(() => Rows(bytes, UnitAndHours)));
    }

    [Fact]
    public void An_error_in_a_cell_is_not_a_blank()
    {
        var bytes = Workbook(
            (
                "Log",
                [
                    ["unit", "run time"],
                    ["a", XLError.DivisionByZero],
                ]
            )
        );
        Assert.Contains("#DIV/0!", Refusal(() => Rows(bytes, table => table.OptionalNumber(1))));
    }

    [Fact]
    public void A_damaged_or_swelling_workbook_is_refused()
    {
        var bytes = Workbook(
            (
                "Log",
                [
                    ["unit", "run time"],
                    [new string('a', 30_000), 1],
                ]
            )
        );
        Assert.Contains("damaged", Refusal(() => Rows(bytes[..^100], UnitAndHours)));
        Assert.Contains(
            "inflates to more than",
            Refusal(() => Rows(bytes, UnitAndHours, new TableOptions { MaxBytes = 20_000 }))
        );
    }

    private static byte[] Workbook(params (string Name, XLCellValue[][] Rows)[] sheets)
    {
        using var workbook = new XLWorkbook();
        foreach (var (name, rows) in sheets)
        {
            var sheet = workbook.AddWorksheet(name);
            foreach (var (row, cells) in rows.Index())
            {
                foreach (var (column, value) in cells.Index())
                {
                    sheet.Cell(row + 1, column + 1).Value = value;
                }
            }
        }

        var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        return bytes.ToArray();
    }
}
