using SelMaint.Contracts.Input;
using static System.FormattableString;

namespace SelMaint.Tables.LifeData;

/// <summary>
/// Keeps samples that cannot be true from driving a fit. It leaves out those outside a stated range. Where there is
/// none, it refuses a code that devices send for a fault, and names any other value that lies far from all the rest.
/// </summary>
internal sealed class SampleScreen
{
    // In widths of the rest. Even a heavy tail leaves no such gap.
    private const double FarGap = 100;
    private const int LeastDistinctValues = 5;

    private static readonly double[] FaultCodes =
    [
        999,
        999.9,
        9999,
        9999.9,
        99_999,
        999_999,
        3276.7,
        3276.8,
        6553.5,
        32_767,
        32_768,
        65_535,
        int.MaxValue,
        1.0 + int.MaxValue,
        uint.MaxValue,
    ];

    private readonly OrderedDictionary<string, Samples> sensors = [];

    /// <param name="ranges">Null lets every sample pass.</param>
    public SampleScreen(IReadOnlyList<string> weighed, IReadOnlyList<SensorRange>? ranges)
    {
        if (ranges is null)
        {
            return;
        }

        if (ranges.FirstOrDefault(range => !weighed.Any(sensor => IsOf(range, sensor))) is { } unknown)
        {
            throw new InputException(
                SensorRange.Option,
                weighed.Count == 0
                    ? "no sensor is weighed; name them with --sensors"
                    : Names.Unknown("sensor", unknown.Sensor, weighed)
            );
        }

        foreach (var sensor in weighed)
        {
            sensors[sensor] = new Samples(ranges.FirstOrDefault(range => IsOf(range, sensor)));
        }

        static bool IsOf(SensorRange range, string sensor) =>
            range.Sensor.Equals(sensor, StringComparison.OrdinalIgnoreCase);
    }

    public bool Admits(string sensor, double value)
    {
        if (!sensors.TryGetValue(sensor, out var samples))
        {
            return true;
        }

        if (samples.Range is not { } range)
        {
            samples.Unjudged.Add(value);
            return true;
        }

        var isValid = value >= range.Min && value <= range.Max;
        samples.Count++;
        samples.LeftOut += isValid ? 0 : 1;
        return isValid;
    }

    /// <summary>What to say of the samples, once all have been seen.</summary>
    /// <exception cref="InputException">A sensor without a range has a fault code among its samples.</exception>
    public IEnumerable<string> Warnings()
    {
        foreach (var (sensor, samples) in sensors)
        {
            if (samples.LeftOut > 0)
            {
                yield return $"Left out {samples.LeftOut:N0} of the {samples.Count:N0} samples of "
                    + $"{Names.Quote(sensor)}, as outside its range. The last valid sample stayed in force.";
            }

            double[] values = [.. samples.Unjudged.Distinct().Order()];
            if (FaultCodeIn(values) is { } code)
            {
                throw new InputException($"sensor {Names.Quote(sensor)}", $"has {Remedy(code)}");
            }

            if (FarValueIn(values) is { } far)
            {
                yield return $"The sensor {Names.Quote(sensor)} has {Remedy(far)}.";
            }

            string Remedy(Outlier outlier) =>
                Invariant($"{outlier.Value} in {samples.Unjudged.Count(outlier.Value.Equals):N0} of its samples, ")
                + Invariant($"far from the rest ({outlier.Min} to {outlier.Max}), which can decide the whole fit; ")
                + $"say what can be true with {SensorRange.Option} {sensor}=MIN..MAX, or delete those samples";
        }
    }

    private static bool IsFaultCode(double value) => Math.Abs(value) >= 1e30 || FaultCodes.Contains(Math.Abs(value));

    private static Outlier? FaultCodeIn(double[] sorted)
    {
        if (Array.FindAll(sorted, value => !IsFaultCode(value)) is not [var min, ..] rest)
        {
            return null;
        }

        var max = rest[^1];
        return sorted
            .Where(value => Math.Max(min - value, value - max) > Math.Max(max - min, Math.Abs(value) / 2))
            .Select(value => new Outlier(value, min, max))
            .FirstOrDefault();
    }

    // The rest grows from the middle half for as long as the next value on either side is near it.
    private static Outlier? FarValueIn(double[] sorted)
    {
        if (sorted.Length < LeastDistinctValues)
        {
            return null;
        }

        var first = sorted.Length / 4;
        var last = sorted.Length - 1 - first;
        while (first > 0 || last < sorted.Length - 1)
        {
            var reach = FarGap * (sorted[last] - sorted[first]);
            if (first > 0 && sorted[first] - sorted[first - 1] <= reach)
            {
                first--;
            }
            else if (last < sorted.Length - 1 && sorted[last + 1] - sorted[last] <= reach)
            {
                last++;
            }
            else
            {
                return new Outlier(first > 0 ? sorted[0] : sorted[^1], sorted[first], sorted[last]);
            }
        }

        return null;
    }

    /// <param name="Min">Of the rest.</param>
    private sealed record Outlier(double Value, double Min, double Max);

    private sealed class Samples(SensorRange? range)
    {
        public SensorRange? Range => range;

        public List<double> Unjudged { get; } = [];

        public long Count { get; set; }

        public long LeftOut { get; set; }
    }
}
