using System.Text;
using CsCheck;
using static SelMaint.Tables.Tests.Sample;

namespace SelMaint.Tables.Tests;

public class LayoutTests
{
    private const string Clean = "unit,run time\nZoë,12.5\nb,1300\n";
    private static readonly (string, double)[] Expected = [("Zoë", 12.5), ("b", 1300)];

    [Theory]
    [InlineData(Clean)]
    [InlineData("unit;run time\r\nZoë;12,5\r\nb;1.300\r\n")]
    [InlineData("unit\trun time\rZoë\t12.5\rb\t1,300")]
    [InlineData("unit|run time\nZoë|12.5\nb|1 300")]
    [InlineData("unit   run_time\n Zoë  12.5  \n b    1.3e3\n")]
    [InlineData("sep=;\nunit;run time\nZoë;12,5\nb;1300")]
    [InlineData("Pumps, north\n\nunit,run time\nZoë,12.5\n,\n   \nb,1300\n,\n")]
    [InlineData("Report;\nExported;2026-01-01\nSite;North, East\n;\nunit;run time\nZoë;12,5\nb;1300")]
    [InlineData("\"Run Time (h)\", \"UNIT\" ,,\n \"12.5\", \" Zoë\",,\n1300 ,b\0,,\n\u001a")]
    [InlineData("unit,RunTime [hours]\n,[h]\nZoë,12.5\nunit,RunTime [hours]\nb,1300")]
    [InlineData("unit,run_time_h,note\nZoë,12.5,5\" pipe\nb,1300,6\" pipe")]
    [InlineData("unit,run time,note\nZoë,12.5,\"a;\"\"b\"\"\n;c;\"\nb,\"1,300\"")]
    [InlineData("```csv\nunit,run time\nZoë,12.5\nb,1300\n```\n")]
    public void A_table_reads_like_the_clean_one(string text) => Assert.Equal(Expected, Rows(text, UnitAndHours));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_is_found_by_content_also_inside_gzip(string name, bool hasMark)
    {
        var bytes = Encoding.GetEncoding(name).GetBytes(hasMark ? $"\uFEFF{Clean}" : Clean);
        Assert.Equal(Expected, Rows(bytes, UnitAndHours));
        Assert.Equal(Expected, Rows(Gzip(bytes), UnitAndHours));
    }

    [Fact]
    public void A_code_page_is_asked_for_and_never_guessed()
    {
        var bytes = Encoding.Latin1.GetBytes(Clean);
        Assert.Matches("row 2, column \"unit\": .*--encoding windows-1252", Refusal(() => Rows(bytes, UnitAndHours)));
        Assert.Equal(Expected, Rows(bytes, UnitAndHours, Options("encoding=cp1252")));
    }

    [Theory]
    [InlineData("hours run\n12.5\n3\n")]
    [InlineData("Pumps, north\n\nhours\n12,5\n3\n")]
    [InlineData("12.5\n3\n")]
    public void One_column_is_a_table(string text) => Assert.Equal([12.5, 3], Rows(text, table => table.Number(0)));

    [Fact]
    public void The_user_may_name_the_columns()
    {
        Assert.Equal(Expected, Rows("Zoë 12.5\nb 1300", UnitAndHours, "columns=unit,run time"));
        Assert.Equal(Expected, Rows(Clean, UnitAndHours, "columns=unit,run time"));
        Assert.Contains("--columns", Refusal(() => Rows("a,12.5\nb,1300", UnitAndHours)));
    }

    [Theory]
    [InlineData("", "row 1: the input is empty")]
    [InlineData(
        "Title\n\nunit,run time\n\"a\nb\",1\n\nc,x",
        "row 7, column \"run time\": must be a finite number, but is \"x\""
    )]
    [InlineData("unit,run time\na,12,5\nb,1", "row 2: has 3 cells")]
    [InlineData("unit,run time\n\"a\",1\n5\" b,2\n6\" c,3", "row 3: has a quote without its partner")]
    [InlineData("unit,run time\na,1\nb,2\nTotal,3", "row 4: is a row of totals")]
    [InlineData("unit  age  run_time\na     1    2\nb          3", "row 3: has 2 of 3 cells")]
    [InlineData("unit,run time\nA,\nB,1", "row 2, column \"run time\": is empty")]
    [InlineData("unit,hours\na,1", "row 1: has no column \"run time\", only \"unit\", \"hours\"")]
    [InlineData("unit,run time (h),run time (d)\na,1,2", "columns 2 and 3 could both be")]
    public void A_refusal_names_the_row_and_the_cause(string text, string message) =>
        Assert.Contains(message, Refusal(() => Rows(text, UnitAndHours)));

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Contains("row 4: is longer than", Refusal(() => Rows(Clean + new string('x', 5 << 20), UnitAndHours)));
        Assert.Contains(
            "4,096 columns",
            Refusal(() => Rows(string.Join(',', Enumerable.Repeat("a", 5000)), UnitAndHours))
        );
        var packed = Gzip(Encoding.UTF8.GetBytes(Clean + new string('\n', 200_000)));
        Assert.Contains(
            "100,000 bytes",
            Refusal(() => Rows(packed, UnitAndHours, new TableOptions { MaxBytes = 100_000 }))
        );
        Assert.Contains("cut short", Refusal(() => Rows(packed[..^20], UnitAndHours)));
    }

    [Fact]
    public void Written_text_never_starts_a_formula()
    {
        var csv = new StringWriter();
        new CsvWriter(csv).WriteRow("=1+1", " @a", "-b,\"c\"", -1.5, null, true, DateTimeOffset.UnixEpoch);
        Assert.Equal("'=1+1,' @a,\"'-b,\"\"c\"\"\",-1.5,,true,1970-01-01T00:00:00Z\r\n", csv.ToString());
    }

    [Fact]
    public void What_is_written_reads_back() =>
        Gen.Select(Gen.String[Gen.Char["ab,;\t|\"\n é"], 0, 8].Select(text => $"a{text}z"), Gen.Double[-1e9, 1e9])
            .Array[1, 30]
            .Sample(
                rows =>
                {
                    var csv = new StringWriter();
                    var writer = new CsvWriter(csv);
                    writer.WriteRow("unit", "run time");
                    Array.ForEach(rows, row => writer.WriteRow(row.Item1, row.Item2));
                    Assert.Equal(rows, Rows(csv.ToString(), UnitAndHours));
                },
                seed: "0N0XIzNsQ0O2",
                iter: 200,
                threads: 1
            );
}
