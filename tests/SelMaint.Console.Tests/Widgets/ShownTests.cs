using CsCheck;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.Tests.Widgets;

public sealed class ShownTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(1, "100")]
    [InlineData(0.8204, "82.0")]
    [InlineData(0.99996, "99.9960")]
    [InlineData(0.00004, "0.0040")]
    [InlineData(1 - 1e-12, ">99.99999")]
    [InlineData(1e-300, "<0.00001")]
    public void A_share_looks_certain_only_if_it_is(double share, string percent) => Assert.Equal($"{percent}\u00A0%", Shown.Share(share));

    [Theory]
    [InlineData(1234567.8, "1,234,568")]
    [InlineData(12.3456, "12.35")]
    [InlineData(-0.00123456, "-0.001235")]
    [InlineData(3e-9, "3e-9")]
    public void A_number_keeps_four_digits(double number, string shown) => Assert.Equal(shown, Shown.Number(number));

    [Fact]
    public void An_axis_spans_its_values_in_a_few_steps() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[-12, 9], Gen.Bool).Sample(
            (start, power, isFlat) =>
            {
                var end = start + (isFlat ? 0 : Math.Pow(10, power));
                var axis = AxisRange.Around([end, start]);
                var slack = 1e-6 * axis.Step;
                return axis.Min <= start + slack && axis.Max >= end - slack && (axis.Max - axis.Min) / axis.Step is > 0.5 and < 10;
            },
            seed: "0000000000000",
            iter: 2_000,
            threads: 1);
}
