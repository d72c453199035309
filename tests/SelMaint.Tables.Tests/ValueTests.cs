using System.Globalization;
using CsCheck;
using SelMaint.Tables.Values;
using static SelMaint.Tables.Tests.Sample;

namespace SelMaint.Tables.Tests;

public class ValueTests
{
    [Theory]
    [InlineData("x,y\n1.234,1\n5,1", "", 1.234)]
    [InlineData("x\n1.234\n5.678", "", 1.234)]
    [InlineData("x;y\n1.234;1\n5,5;1", "", 1234)]
    [InlineData("x;y\n1.234;0.5", "", 1.234)]
    [InlineData("x;y\n1,234;0,5", "", 1.234)]
    [InlineData("x;y\n1,234;1", "decimal=point", 1234)]
    [InlineData("x;y\n0,234;1", "", 0.234)]
    [InlineData("x;y\n−1\u00A0234,5;1", "", -1234.5)]
    [InlineData("x;y\n1'234.5;1", "", 1234.5)]
    [InlineData("x;y\n12,34,567;1", "", 1234567)]
    [InlineData("x;y\n1,5E+3;1", "", 1500)]
    [InlineData("x;y\n１２．５;1", "", 12.5)]
    public void Numbers_are_read_as_the_file_means_them(string text, string settings, double first) =>
        Assert.Equal(first, Rows(text, table => table.Number(0), settings)[0]);

    [Fact]
    public void Short_numbers_round_as_the_runtime_rounds_them() =>
        Gen.Select(Gen.Long[0, (long)1e15 - 1], Gen.Int[0, 14], Gen.Int[0, 14])
            .Sample(
                (digits, dropped, decimals) =>
                {
                    var whole = digits.ToString("D15", CultureInfo.InvariantCulture)[dropped..];
                    var text = whole.Insert(Math.Max(0, whole.Length - decimals), ".");
                    return NumberText.TryRead(text.Replace('.', ','), ',', out var value)
                        && value == double.Parse(text, CultureInfo.InvariantCulture);
                },
                seed: "0N0XIzNsQ0O2",
                iter: 20_000,
                threads: 1
            );

    [Theory]
    [InlineData("x;y\n1.234;1", "--decimal comma")]
    [InlineData("x,y\n\"1,234\",1", "--decimal point")]
    [InlineData("x\ty\n950\t1\n1.234\t1", "--decimal comma")]
    [InlineData("x,host\n1.234,192.168.100.200", "--decimal point")]
    [InlineData("x;part\n1,234;1.2", "--decimal comma")]
    [InlineData("x;y\n1.5;1\n2,5;1", "does not fit the decimal point")]
    [InlineData("x;y\n1.2.3;1", "must be a finite number")]
    [InlineData("x;y\n12 5;1", "must be a finite number")]
    [InlineData("x;y\nNaN;1", "must be a finite number")]
    [InlineData("x;y\n1e999;1", "must be a finite number")]
    public void A_number_in_doubt_is_refused(string text, string message) =>
        Assert.Contains(message, Refusal(() => Rows(text, table => table.Number(0))));

    [Theory]
    [InlineData("2026-02-01T14:30:00Z", "")]
    [InlineData("2026-02-01T20:00:00.000+05:30", "timezone=Asia/Tokyo")]
    [InlineData("2026-02-01 15:30:00+0100", "")]
    [InlineData("2026-02-01T14:30:00.000000000z", "")]
    [InlineData("2026-02-01T15:30+01:00[Europe/Paris]", "")]
    [InlineData("20260201T143000Z", "")]
    [InlineData("2026-02-01 15:30:00.0", "timezone=Europe/Berlin")]
    [InlineData("2026-02-01 09:30-05:00", "timezone=Europe/Berlin")]
    [InlineData("2026/2/1 14:30 UTC", "")]
    [InlineData("Sun, 01 Feb 2026 14:30:00 GMT", "")]
    [InlineData("February 1st, 2026 9:30 AM", "timezone=america/new_york")]
    [InlineData("1-Feb-26 2:30 pm", "timezone=UTC")]
    [InlineData("2026年2月1日 23:30", "timezone=Tokyo Standard Time")]
    [InlineData("01.02.2026 15:30", "timezone=Europe/Berlin&dateOrder=dmy")]
    [InlineData("2/1/26 14:30", "timezone=UTC&dateOrder=mdy")]
    [InlineData("01/02/2026 14:30Z\n13/02/2026 00:00Z", "")]
    [InlineData("02/01/2026 14:30Z\n02/13/2026 00:00Z", "")]
    [InlineData("1769956200", "")]
    [InlineData("1769956200000", "")]
    [InlineData("46054.6041667", "timezone=UTC&dateOrder=excel")]
    public void Times_are_read_in_any_spelling(string cells, string settings) =>
        Assert.Equal(
            "2026-02-01T14:30:00.0000000+00:00",
            Times(cells, settings)[0].ToString("O", CultureInfo.InvariantCulture)
        );

    [Theory]
    [InlineData("01/02/2026 14:30Z", "", "1 February 2026 (--date-order dmy) or 2 January 2026 (--date-order mdy)")]
    [InlineData(
        "13/02/2026 14:30Z\n02/13/2026 14:30Z",
        "",
        "row 3, column \"time\": \"02/13/2026 14:30Z\" is not a date in the order dmy"
    )]
    [InlineData("2026-02-01 14:30", "", "has no time zone")]
    [InlineData("2026-02-01 14:30 CST", "timezone=UTC", "does not name one time zone")]
    [InlineData("2026-03-29 02:30", "timezone=Europe/Berlin", "never happened in Europe/Berlin")]
    [InlineData(
        "2026-10-25 02:30",
        "timezone=Europe/Berlin",
        "happened twice in Europe/Berlin, where the clocks went back; end it with its offset, +02:00 or +01:00"
    )]
    [InlineData("2026-02-30T00:00:00Z", "", "is not a date and time")]
    [InlineData("2026-02-01T25:00:00Z", "", "is not a date and time")]
    [InlineData("0001-01-01T00:00:00+01:00", "", "is not a date and time")]
    [InlineData("46054.5", "timezone=UTC", "--date-order excel")]
    [InlineData("2026-02-01", "timezone=Mars", "--timezone: must be a zone")]
    public void A_time_in_doubt_is_refused(string cells, string settings, string message) =>
        Assert.Contains(message, Refusal(() => Times(cells, settings)));

    [Fact]
    public void The_header_may_state_the_zone_and_the_clock_may_have_its_own_column() =>
        Assert.Equal(
            [new DateTimeOffset(2026, 2, 1, 14, 30, 0, TimeSpan.Zero)],
            Rows("Date,Time (UTC+1)\n2026-02-01,15:30", table => table.Time(0, clockColumn: 1))
        );

    private static List<DateTimeOffset> Times(string cells, string settings) =>
        Rows($"time|x\n{cells.Replace("\n", "|1\n", StringComparison.Ordinal)}|1", table => table.Time(0), settings);
}
