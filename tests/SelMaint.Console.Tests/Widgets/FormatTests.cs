using SelMaint.Console.Widgets;

namespace SelMaint.Console.Tests.Widgets;

public sealed class FormatTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(1, "100")]
    [InlineData(0.8204, "82.0")]
    [InlineData(0.99996, "99.9960")]
    [InlineData(0.00004, "0.0040")]
    [InlineData(1 - 1e-12, ">99.99999")]
    [InlineData(1e-300, "<0.00001")]
    public void A_share_looks_certain_only_if_it_is(double share, string percent) =>
        Assert.Equal($"{percent}\u00A0%", Format.Share(share));

    [Theory]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(12.3456, "12.35")]
    [InlineData(-0.00123456, "-0.001235")]
    [InlineData(3e-9, "3e-9")]
    public void A_number_keeps_four_digits(double number, string shown) => Assert.Equal(shown, Format.Number(number));

    [Theory]
    [InlineData(0, "0.00")]
    [InlineData(0.3, "0.30")]
    [InlineData(0.0125, "0.0125")]
    [InlineData(1234.567, "1,234.57")]
    public void Money_has_two_decimals_unless_a_small_amount_needs_more(double amount, string shown) =>
        Assert.Equal(shown, Format.Money(amount));

    [Theory]
    [InlineData(null, "–")]
    [InlineData(1234.5678, "1,235\u00A0km")]
    [InlineData(1.8e300, "over a trillion\u00A0km")]
    public void An_amount_has_its_unit_and_no_exponent_however_large(double? amount, string shown) =>
        Assert.Equal(shown, Format.Amount(amount, "km"));

    [Theory]
    [InlineData(0, 5e-324)]
    [InlineData(5e-324, 5e-324)]
    [InlineData(1, 1 + 1e-15)]
    public void An_axis_moves_on_at_each_step_however_close_its_values_are(double least, double most)
    {
        var (min, max, step) = AxisRange.Around([least, most]);

        Assert.True(min + step > min && (max - min) / step < 10);
    }

    [Fact]
    public void An_axis_spans_its_values_in_a_few_steps()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2_000; trial++)
        {
            var start = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 9));
            var end = start + (random.Next(2) * Math.Pow(10, random.Next(-12, 9)));

            var (min, max, step) = AxisRange.Around([end, start]);

            Assert.True(
                min <= start + (1e-5 * step) && max >= end - (1e-5 * step) && (max - min) / step is > 0.5 and < 10,
                $"{start} to {end}"
            );
        }
    }
}
