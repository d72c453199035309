using System.Globalization;

namespace SelMaint.Console.Widgets;

/// <summary>An axis that spans some values, widened to round numbers.</summary>
internal sealed record AxisRange(double Min, double Max, double Step)
{
    private const int Ticks = 7;

    public static AxisRange Around(IEnumerable<double> values, double? floor = null, double? ceiling = null)
    {
        var least = floor ?? double.MaxValue;
        var most = double.MinValue;
        foreach (var value in values)
        {
            least = Math.Min(least, value);
            most = Math.Max(most, value);
        }

        if (most < least)
        {
            least = 0;
            most = 1;
        }
        else if (most == least)
        {
            least -= Margin(least);
            most += Margin(most);
        }

        var rough = Math.Max(most - least, Math.Max(1e-9 * Math.Abs(most), 1e-100)) / Ticks;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step =
            power
            * (rough / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        return new AxisRange(
            Math.Max(step * Math.Floor(least / step), floor ?? double.MinValue),
            Math.Min(step * Math.Ceiling(most / step), ceiling ?? double.MaxValue),
            step
        );

        static double Margin(double value) => value == 0 ? 1 : Math.Abs(value) / 20;
    }

    /// <summary>With as many digits as it takes to tell one tick from the next.</summary>
    public string Label(double value, double factor = 1)
    {
        // The nudge keeps a step that rounding left just under a power of ten from taking one more digit.
        var decimals = -Math.Floor(Math.Log10(Step * factor * 1.000001));
        return decimals is <= 6 and >= -11
            ? (value * factor).ToString($"N{Math.Max(0, decimals)}", CultureInfo.InvariantCulture)
            : Format.Number(value * factor);
    }
}
