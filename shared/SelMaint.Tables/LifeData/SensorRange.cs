using System.Globalization;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.LifeData;

/// <summary>The lowest and the highest sample of a sensor that can be true.</summary>
public sealed record SensorRange(string Sensor, double Min, double Max)
{
    public const string Option = "--range";

    /// <summary>Reads ranges such as <c>vibration=0..50</c>, of which either end may be left out.</summary>
    public static List<SensorRange> Parse(IEnumerable<string> texts)
    {
        var ranges = texts.Select(ParseOne).ToList();
        var twice = ranges
            .CountBy(range => range.Sensor, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(sensor => sensor.Value > 1);
        return twice.Key is null
            ? ranges
            : throw new InputException(Option, $"{Names.Quote(twice.Key)} is given twice");
    }

    private static SensorRange ParseOne(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } sensor, var ends]
        && !ends.Contains("...", StringComparison.Ordinal)
        && ends.Split("..", StringSplitOptions.TrimEntries) is [var lower, var upper]
        && End(lower, double.NegativeInfinity) is { } min
        && End(upper, double.PositiveInfinity) is { } max
        && min <= max
            ? new SensorRange(sensor, min, max)
            : throw new InputException(
                Option,
                $"must look like vibration=0..50, with the lower end first, but is {Names.Quote(text)}"
            );

    private static double? End(string text, double open) =>
        text == "" ? open
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var end) ? end
        : null;
}
