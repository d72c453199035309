using System.Globalization;

namespace SelMaint.Host.Charts;

/// <summary>An axis laid over its values, with ticks at multiples of 1, 2 or 5 times a power of ten.</summary>
internal sealed class AxisScale
{
    private const int WantedSteps = 6;
    private const double Slack = 1e-9;

    private readonly double min;
    private readonly double max;
    private readonly double step;
    private readonly bool isShare;

    public AxisScale(Axis axis, IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var low = axis.Min ?? Math.Min(finite.Min(), axis.Max ?? double.MaxValue);
        var high = axis.Max ?? Math.Max(finite.Max(), low);
        if (high - low <= Slack * Math.Abs(high))
        {
            var margin = high == 0 ? 1 : Math.Abs(high) / 10;
            low = axis.Min ?? low - margin;
            high = axis.Max > axis.Min || (axis.Min is null && axis.Max is not null) ? high : high + margin;
        }

        var rough = (high - low) / WantedSteps;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        step =
            power
            * (rough / power) switch
            {
                < 1.4 => 1,
                < 3 => 2,
                < 7 => 5,
                _ => 10,
            };
        min = axis.Min is null ? step * Math.Floor((low / step) + Slack) : low;
        max = axis.Max is null ? step * Math.Ceiling((high / step) - Slack) : high;
        isShare = axis.IsShare;
    }

    public IEnumerable<(double Position, string Label)> Ticks =>
        Enumerable
            .Range(0, 2 * WantedSteps)
            .Select(index => step * (Math.Ceiling((min / step) - Slack) + index))
            .TakeWhile(value => value <= max + (Slack * step))
            .Select(value => (PositionOf(value), Label(value + 0)));

    /// <summary>
    /// 0 at the axis's start and 1 at its end. Far-off values are drawn nearer, since viewers choke on huge
    /// coordinates.
    /// </summary>
    public double PositionOf(double value) => Math.Clamp((value - min) / (max - min), -50, 50);

    private string Label(double value) =>
        value switch
        {
            _ when isShare => string.Create(CultureInfo.InvariantCulture, $"{100 * value:0.#########} %"),
            0 => "0",
            _ when Math.Max(-min, max) is >= 1e7 or < 1e-3 => value.ToString(
                "0.#########e0",
                CultureInfo.InvariantCulture
            ),
            _ => value.ToString("#,0.############", CultureInfo.InvariantCulture),
        };
}
