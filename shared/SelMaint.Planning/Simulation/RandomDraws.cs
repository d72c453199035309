using MathNet.Numerics.Distributions;
using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// The random numbers of one mission of one run. Each is a hash of what it is for, not the next of a stream, so every
/// strategy draws the same ones whatever it did before.
/// </summary>
internal readonly struct RandomDraws(int seed, int run, int mission)
{
    private readonly ulong key = Mix(Mix(Mix((uint)seed) + (uint)run) + (uint)mission);

    /// <summary>The hazard that a component's clock can take in this mission before it runs out.</summary>
    public double HazardToFailure(int position, bool isPropagated) =>
        -Math.Log(Uniform((2 * position) + (isPropagated ? 2 : 1)));

    /// <summary>More than 0 and less than 1: where in its distribution a component's first clock runs out.</summary>
    public double Luck(int position) => Uniform((2 * position) + 1);

    public double Length(Duration duration) => LengthAt(duration, Uniform(0));

    /// <summary>The length below which this share of missions lies.</summary>
    public static double LengthAt(Duration duration, double share) =>
        duration switch
        {
            FixedDuration given => given.Value,
            UniformDuration(var min, var max) => min + (share * (max - min)),
            TriangularDuration(var min, var mode, var max) => share * (max - min) < mode - min
                ? min + Math.Sqrt(share * (max - min) * (mode - min))
                : max - Math.Sqrt((1 - share) * (max - min) * (max - mode)),
            TruncatedNormalDuration normal => Quantile(normal, share),
            EmpiricalDuration(var samples) => samples[(int)(share * samples.Count)],
            _ => throw new ArgumentOutOfRangeException(nameof(duration)),
        };

    // The lower tail keeps its digits, so a range above the mean is mirrored. One too far out to have any mass lies at
    // its near end.
    private static double Quantile(TruncatedNormalDuration normal, double share)
    {
        var sign = normal.Min > normal.Mean ? -1 : 1;
        var from = Below(normal.Min);
        var to = Below(normal.Max);
        var drawn =
            from == to
                ? normal.Mean
                : normal.Mean + (sign * normal.Sd * Normal.InvCDF(0, 1, from + (share * (to - from))));
        return Math.Clamp(drawn, normal.Min, normal.Max);

        double Below(double value) => Normal.CDF(0, 1, sign * (value - normal.Mean) / normal.Sd);
    }

    // SplitMix64's step.
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>More than 0 and less than 1.</summary>
    private double Uniform(int purpose) => ((Mix(key + (uint)purpose) >> 12) + 0.5) / (1L << 52);
}
