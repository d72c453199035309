using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Policies;

/// <summary>
/// Finds the threshold and number of cycles with the least outlay per unit of usage, which for durations is the highest
/// availability.
/// </summary>
/// <remarks>
/// <para>
/// Method: every number of cycles is scanned over a grid of thresholds from 1 − 1e-9 to 1e-7, and the best local minima
/// are narrowed down by golden section. Running to failure competes wherever lowering the threshold still pays at the
/// grid's end.
/// </para>
/// <para>
/// Limits: the result is the best found, not a proved optimum: a dip narrower than the grid could be missed.
/// </para>
/// </remarks>
public static class PolicyOptimiser
{
    // The grid is even in ln(−ln threshold). Each step allows half as much hazard again: a finer one would miss fewer
    // dips, and each point costs an integral for every cycle.
    private const double GridStart = -20.8;
    private const double GridStep = 0.4;
    private const int GridPoints = 60;

    // The smaller part of the golden section, (3 − √5) / 2.
    private const double Golden = 0.3819660112501051;

    // A policy must beat a simpler one by this share, which is more than rounding.
    private const double Margin = 1e-9;

    // Over several cycles a threshold must save this share against running to failure: usage is known no better.
    private const double LeastSaving = 1e-4;

    // In steps of the grid. Near a minimum the rate changes by the square of this, which is lost in rounding.
    private const double NarrowEnough = 1e-7;

    // Past this many cycles each try is dear, and the search stops where it has about a millionth left to gain.
    private const int ManyCycles = 10;
    private const double NarrowEnoughForMany = 1e-2;

    /// <summary>What a given policy achieves. A threshold of 0 is running to failure.</summary>
    public static ThresholdPolicy Evaluate(
        PolicyModel model,
        double threshold,
        int cycles,
        CancellationToken cancellation = default
    )
    {
        Check(model, threshold, cycles);
        var usage = UsageOfCycles(model, threshold, cancellation).Take(cycles).Sum();
        return new ThresholdPolicy(
            threshold,
            cycles,
            threshold > 0
                ? [.. model.CyclesWithoutFailure(threshold).Take(cycles).Select(cycle => cycle.Interval)]
                : [],
            usage,
            1 / (1 + (model.Durations?.Over(cycles, threshold) / usage)),
            model.Costs?.Over(cycles, threshold) / usage
        );
    }

    /// <summary>The best policy, with the threshold or the number of cycles held if given.</summary>
    public static ThresholdPolicy Optimise(
        PolicyModel model,
        double? threshold = null,
        int? cycles = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        var fewest = cycles ?? 1;
        var most = cycles ?? model.MaxCycles;
        Check(model, threshold ?? 0, most);
        Candidate BestAt(double held) => Best(Rates(model, held, cancellation).Take(most).Skip(fewest - 1));

        var best = threshold is { } given ? BestAt(given) : Best(Search(model, fewest, most, cancellation));
        if (threshold is null && best is { Threshold: > 0, Cycles: > 1 } && model.UsageModel == UsageModel.Actual)
        {
            var toFailure = BestAt(0);
            best = best.Rate < toFailure.Rate * (1 - LeastSaving) ? best : toFailure;
        }

        return Evaluate(model, best.Threshold, best.Cycles, cancellation);
    }

    private static Candidate Best(IEnumerable<Candidate> simplestFirst) =>
        simplestFirst.Aggregate((simpler, other) => other.Rate < simpler.Rate * (1 - Margin) ? other : simpler);

    private static void Check(PolicyModel model, double threshold, int cycles)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(cycles, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cycles, PolicyModel.CycleLimit);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Guard.NotNegative(threshold), 1, nameof(threshold));
        if (model is { Durations: null, Costs: null } or { Lifetime: PerMissionLifetime })
        {
            throw new ArgumentException(
                "A policy needs durations or costs, and a lifetime that depends on usage.",
                nameof(model)
            );
        }
    }

    private static double ThresholdAt(double gridIndex) => Math.Exp(-Math.Exp(GridStart + (GridStep * gridIndex)));

    private static IEnumerable<double> UsageOfCycles(
        PolicyModel model,
        double threshold,
        CancellationToken cancellation
    )
    {
        var means =
            model.UsageModel == UsageModel.Paper
                ? PaperUsage.OfCycles(model, threshold)
                : ActualUsage.OfCycles(model, threshold);
        foreach (var mean in means)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return mean;
        }
    }

    /// <summary>The outlay per unit of usage with 1, 2, 3, … cycles.</summary>
    private static IEnumerable<Candidate> Rates(PolicyModel model, double threshold, CancellationToken cancellation)
    {
        var outlays = (model.Costs ?? model.Durations)!;
        var usage = 0.0;
        var cycles = 0;
        foreach (var mean in UsageOfCycles(model, threshold, cancellation))
        {
            usage += mean;
            cycles++;
            yield return new Candidate(threshold, cycles, outlays.Over(cycles, threshold) / usage);
        }
    }

    /// <summary>The candidates, simplest first.</summary>
    private static IEnumerable<Candidate> Search(
        PolicyModel model,
        int fewest,
        int most,
        CancellationToken cancellation
    )
    {
        var grid = Enumerable
            .Range(0, GridPoints)
            .Select(index => Rates(model, ThresholdAt(index), cancellation).Take(most).ToArray())
            .ToArray();
        var curves = Enumerable
            .Range(fewest, most - fewest + 1)
            .ToDictionary(cycles => cycles, cycles => Array.ConvertAll(grid, rates => rates[cycles - 1].Rate));
        var stillFalling = curves
            .Where(curve => !(curve.Value[^1] > curve.Value[^2] * (1 + Margin)))
            .Select(curve => curve.Key)
            .ToHashSet();
        var toFailure = Rates(model, 0, cancellation)
            .Take(stillFalling.DefaultIfEmpty().Max())
            .Where(each => stillFalling.Contains(each.Cycles));

        var minima = curves
            .Select(curve => (Cycles: curve.Key, Index: LowestLocalMinimum(curve.Value)))
            .Where(minimum => minimum.Index >= 0)
            .ToDictionary();
        var narrowed = new SortedDictionary<int, Candidate>();
        var waiting = new Queue<int>(minima.Keys.OrderBy(cycles => curves[cycles][minima[cycles]]).Take(1));
        var least = double.PositiveInfinity;

        // The grid blurs which number of cycles is best, so the neighbours of each improvement are narrowed down too.
        while (waiting.TryDequeue(out var cycles))
        {
            if (minima.TryGetValue(cycles, out var index) && !narrowed.ContainsKey(cycles))
            {
                var found = Narrow(model, cycles, index, cancellation);
                narrowed[cycles] = found;
                if (found.Rate < least * (1 - Margin))
                {
                    least = found.Rate;
                    waiting.Enqueue(cycles - 1);
                    waiting.Enqueue(cycles + 1);
                }
            }
        }

        return toFailure.Concat(narrowed.Values);
    }

    /// <summary>The lowest grid point that the curve rises after, or −1.</summary>
    private static int LowestLocalMinimum(double[] curve) =>
        Enumerable
            .Range(0, curve.Length - 1)
            .Where(index => curve[index + 1] > curve[index] * (1 + Margin))
            .DefaultIfEmpty(-1)
            .MinBy(index => index < 0 ? 0 : curve[index]);

    private static Candidate Narrow(PolicyModel model, int cycles, int index, CancellationToken cancellation)
    {
        Candidate At(double gridIndex) => Rates(model, ThresholdAt(gridIndex), cancellation).ElementAt(cycles - 1);

        var low = index - 1.0;
        var high = index + 1.0;
        var inner = low + (Golden * (high - low));
        var best = At(inner);
        var isDear = cycles > ManyCycles && model.UsageModel == UsageModel.Actual;
        while (Math.Abs(high - low) > (isDear ? NarrowEnoughForMany : NarrowEnough))
        {
            var probe = inner + (Golden * (high - inner));
            var tried = At(probe);
            if (tried.Rate < best.Rate)
            {
                low = inner;
                inner = probe;
                best = tried;
            }
            else
            {
                // The ends change places, so that the next probe again falls into the larger part.
                high = low;
                low = probe;
            }
        }

        return best;
    }

    private readonly record struct Candidate(double Threshold, int Cycles, double Rate);
}
