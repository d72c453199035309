using MathNet.Numerics.Integration;
using SelMaint.Contracts.Problems;

namespace SelMaint.Planning.Model;

/// <summary>
/// The distribution of a mission's or a break's length, as weighted points over any part of its range.
/// </summary>
internal sealed class DurationDistribution
{
    /// <summary>
    /// The points of one panel. More would need fewer panels where all is smooth, and waste more at a kink.
    /// </summary>
    public const int PanelOrder = 8;

    // Bounds the memory.
    private const int MaxCachedPanels = 4096;

    private static readonly GaussLegendreRule Fine = new(0, 1, 24);

    // Where a normal density is cut, in widths from its mode, so that one Gauss rule serves each piece.
    private static readonly double[] NormalBreakpoints = [0, 3, 6, 9, 13, 18, 25, 35, 50, 70, 100];

    private readonly double[]? samples;
    private readonly double[] breakpoints = [];
    private readonly Func<double, double> logDensity = _ => 0;
    private readonly double logTotal;
    private readonly Dictionary<(double, double), Panel> panels = [];

    public DurationDistribution(Duration duration)
    {
        switch (duration)
        {
            case FixedDuration of:
                Min = of.Value;
                Max = of.Value;
                break;
            case EmpiricalDuration of:
                samples = [.. of.Samples.Order()];
                Min = samples[0];
                Max = samples[^1];
                break;
            case UniformDuration of:
                Min = of.Min;
                Max = of.Max;
                break;
            case TriangularDuration of:
                Min = of.Min;
                Max = of.Max;
                breakpoints = [of.Mode];
                logDensity = x =>
                    x == of.Mode
                        ? 0
                        : Math.Log(x < of.Mode ? (x - of.Min) / (of.Mode - of.Min) : (of.Max - x) / (of.Max - of.Mode));
                break;
            case TruncatedNormalDuration of:
                var mode = Math.Clamp(of.Mean, of.Min, of.Max);
                var width = of.Sd / Math.Max(1, Math.Abs(mode - of.Mean) / of.Sd);
                var hasSpread = width > 1e-12 * mode;
                Min = hasSpread ? of.Min : mode;
                Max = hasSpread ? of.Max : mode;
                breakpoints =
                [
                    .. NormalBreakpoints
                        .SelectMany(step => new[] { mode - (step * width), mode + (step * width) })
                        .Distinct()
                        .Order(),
                ];
                logDensity = x => -((x - mode) / of.Sd) * ((x - of.Mean + (mode - of.Mean)) / of.Sd) / 2;
                break;
        }

        if (Max - Min <= 1e-12 * Max)
        {
            samples = [Min];
            Max = Min;
        }

        logTotal = Atoms(0, double.PositiveInfinity).LogMass;
    }

    public double Min { get; }

    public double Max { get; }

    public bool IsFixed => Min == Max;

    /// <summary>The probability of lasting at least this long.</summary>
    public double AtLeast(double length) =>
        Math.Min(
            1,
            Math.Exp(
                Atoms(
                    samples is null ? length : length * (1 - (10 * Precision.Rounding)),
                    double.PositiveInfinity
                ).LogMass - logTotal
            )
        );

    /// <summary>The greatest length that is reached with at least this probability.</summary>
    public double ReachedWith(double probability)
    {
        if (samples is not null)
        {
            return samples[^Math.Max(1, (int)Math.Ceiling(samples.Length * probability * (1 - 1e-14)))];
        }

        var low = Min;
        var high = probability < 1 ? Max : Min;
        for (var step = 0; step < 200 && high - low > 1e-14 * high; step++)
        {
            var middle = (low + high) / 2;
            if (AtLeast(middle) >= probability)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>
    /// A Gauss rule for the lengths from <paramref name="from"/> up to, but without, <paramref name="to"/>.
    /// </summary>
    public Panel Over(double from, double to)
    {
        if (panels.TryGetValue((from, to), out var panel))
        {
            return panel;
        }

        var (points, weights, logMass) = Atoms(from, to);
        var exact = points.Length <= (samples is null ? 0 : 3 * PanelOrder);
        var mean = points.Zip(weights, (point, weight) => point * weight).Sum();
        if (!exact)
        {
            (points, weights) = GaussRule.Condense(points, weights, PanelOrder);
        }
        panel = new Panel(
            from,
            to,
            mean,
            exact,
            points,
            Array.ConvertAll(weights, weight => Math.Log(weight) + logMass - logTotal)
        );
        if (panels.Count < MaxCachedPanels)
        {
            panels[(from, to)] = panel;
        }

        return panel;
    }

    private (double[] Points, double[] Weights, double LogMass) Atoms(double from, double to)
    {
        var atoms = samples is null
            ? DensityAtoms(Math.Max(from, Min), Math.Min(to, Max))
            :
            [
                .. samples[FirstSampleFrom(from)..FirstSampleFrom(to)]
                    .CountBy(sample => sample)
                    .Select(tie => (tie.Key, Math.Log(tie.Value))),
            ];
        if (atoms.Count == 0)
        {
            return ([], [], double.NegativeInfinity);
        }

        var peak = atoms.Max(atom => atom.LogWeight);
        var logMass = peak + Math.Log(atoms.Sum(atom => Math.Exp(atom.LogWeight - peak)));
        return (
            [.. atoms.Select(atom => atom.Point)],
            [.. atoms.Select(atom => Math.Exp(atom.LogWeight - logMass))],
            logMass
        );
    }

    private List<(double Point, double LogWeight)> DensityAtoms(double from, double to)
    {
        var atoms = new List<(double, double)>();
        foreach (var end in breakpoints.Where(breakpoint => breakpoint < to).Append(to))
        {
            for (var node = 0; node < Fine.Order && end > from; node++)
            {
                var point = from + ((end - from) * Fine.GetAbscissa(node));
                var logWeight = Math.Log((end - from) * Fine.GetWeight(node)) + logDensity(point);
                if (logWeight > double.NegativeInfinity)
                {
                    atoms.Add((point, logWeight));
                }
            }

            from = Math.Max(from, end);
        }

        return atoms;
    }

    private int FirstSampleFrom(double length)
    {
        var low = 0;
        var high = samples!.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (samples[middle] < length)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <param name="Mean">Where the panel is split if it is too coarse.</param>
    /// <param name="IsExact">Whether the points are the distribution's own.</param>
    internal sealed record Panel(
        double From,
        double To,
        double Mean,
        bool IsExact,
        double[] Points,
        double[] LogWeights
    );
}
