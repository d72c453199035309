using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Widgets;

/// <summary>The length of a mission or a break, which may be random, for drawing and describing.</summary>
internal static class Durations
{
    public static (double Least, double Typical, double Most) Spread(this Duration duration) =>
        duration switch
        {
            FixedDuration(var value) => (value, value, value),
            TruncatedNormalDuration(var mean, _, var min, var max) => (min, Math.Clamp(mean, min, max), max),
            UniformDuration(var min, var max) => (min, (min + max) / 2, max),
            TriangularDuration(var min, var mode, var max) => (min, mode, max),
            EmpiricalDuration(var samples) => (samples.Min(), samples.Average(), samples.Max()),
            _ => throw new ArgumentOutOfRangeException(nameof(duration)),
        };

    public static string InWords(this Duration duration)
    {
        var (least, _, most) = duration.Spread();
        return least == most ? Format.Number(least) : $"{Format.Number(least)} to {Format.Number(most)}";
    }
}
