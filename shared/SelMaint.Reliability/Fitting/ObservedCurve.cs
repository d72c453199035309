using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Reliability.Fitting;

/// <summary>
/// Reliability as the data show it without a model: the Kaplan–Meier estimate, with late entry. Failures known only to
/// lie in an interval are shared among its steps until the shares agree with the curve, which is Turnbull's estimate.
/// </summary>
public sealed class ObservedCurve
{
    // Turnbull's iteration converges slowly. It ends once no step moves visibly, or after about this many updates.
    private const double Settled = 1e-7;
    private const int MaxWork = 10_000_000;

    // Kolmogorov's 5 % point, which a right model with fitted parameters exceeds far more rarely, and the least gap
    // worth a warning.
    private const double UnlikelyGap = 1.36;
    private const double SeriousGap = 0.05;

    private readonly double[] ages;
    private readonly double[] reliabilities;

    // For each step, the size of an uncensored sample that would be as precise there.
    private readonly double[] sizes;

    private ObservedCurve(
        double start,
        double[] ages,
        (double[] Reliabilities, double[] Sizes) curve,
        bool hasIntervals
    )
    {
        Start = start;
        this.ages = ages;
        reliabilities = curve.Reliabilities;
        sizes = curve.Sizes;
        HasIntervals = hasIntervals;
    }

    /// <summary>The earliest age at which anything was observed. The curve is conditional on reaching it.</summary>
    public double Start { get; }

    /// <summary>
    /// Whether some failures have no exact age. The curve is then known at its steps only, not just before them.
    /// </summary>
    public bool HasIntervals { get; }

    /// <summary>Whether the ages are the hazards that a model of histories has each life gather.</summary>
    public bool IsOfResiduals { get; private init; }

    /// <summary>The reliability from each age on, until the next.</summary>
    public IEnumerable<(double Age, double Reliability)> Steps => ages.Zip(reliabilities.Skip(1));

    internal static ObservedCurve Empty { get; } = new(0, [], ([1], []), hasIntervals: false);

    internal static ObservedCurve Of(LifeSample sample, bool isOfResiduals = false)
    {
        var ages = StepAges(sample);
        var arrivals = new double[ages.Length + 1];
        var exactFailures = new double[ages.Length];
        var start = double.PositiveInfinity;
        foreach (var life in sample.Survivors)
        {
            Enter(life, ages.Length);
            arrivals[StepsUpTo(life.Lower)] -= life.Count;
        }

        var step = 0;
        foreach (var life in sample.Failures)
        {
            while (ages[step] < life.Lower)
            {
                step++;
            }

            Enter(life, step);
            exactFailures[step] += life.Count;
        }

        var intervals = Array.ConvertAll(sample.Intervals, life =>
            (First: StepsUpTo(life.Lower), End: StepsUpTo(life.Upper), life.Count)
        );
        Array.ForEach(sample.Intervals, life => Enter(life, ages.Length));
        var curve = Reliabilities(arrivals, exactFailures, intervals);
        return new ObservedCurve(start, ages, curve, intervals.Length > 0) { IsOfResiduals = isOfResiduals };

        int StepsUpTo(double age)
        {
            var found = Array.BinarySearch(ages, age);
            return found >= 0 ? found + 1 : ~found;
        }

        void Enter(LifeRecord life, int latest)
        {
            arrivals[life.Entry == 0 ? 0 : Math.Min(latest, StepsUpTo(life.Entry))] += life.Count;
            start = Math.Min(start, life.Entry);
        }
    }

    /// <summary>
    /// The largest gap, and whether any is more than chance would leave among the components then at risk.
    /// </summary>
    internal (double Largest, bool IsSerious) GapTo(Lifetime lifetime)
    {
        var largest = 0.0;
        var isSerious = false;
        for (var step = 0; step < ages.Length; step++)
        {
            var modelled = Math.Exp(-lifetime.HazardOver(Start, ages[step] - Start));
            var gap = Math.Max(
                Math.Abs(modelled - reliabilities[step + 1]),
                HasIntervals ? 0 : Math.Abs(modelled - reliabilities[step])
            );
            largest = Math.Max(largest, gap);
            isSerious = isSerious || (gap > SeriousGap && gap * Math.Sqrt(sizes[step]) > UnlikelyGap);
        }

        return (largest, isSerious);
    }

    private static double[] StepAges(LifeSample sample)
    {
        double[] ages =
        [
            .. Array.ConvertAll(sample.Failures, life => life.Upper),
            .. Array.ConvertAll(sample.Intervals, life => life.Upper),
        ];
        if (sample.Intervals.Length > 0)
        {
            Array.Sort(ages);
        }

        return [.. ages.Where((age, index) => index == 0 || age > ages[index - 1])];
    }

    private static (double[], double[]) Reliabilities(
        double[] arrivals,
        double[] exactFailures,
        (int First, int End, long Count)[] intervals
    )
    {
        var curve = new double[arrivals.Length];
        for (var step = 0; step < curve.Length; step++)
        {
            curve[step] = 1 - ((double)step / curve.Length);
        }

        var claims = new double[curve.Length];
        var sizes = new double[exactFailures.Length];
        var rounds = intervals.Length == 0 ? 1 : Math.Clamp(MaxWork / (curve.Length + intervals.Length), 20, 5000);
        for (var change = 1.0; rounds > 0 && change > Settled; rounds--)
        {
            Array.Clear(claims);
            foreach (var (first, end, count) in intervals)
            {
                var claim = count / Math.Max(curve[first] - curve[end], 1e-12);
                claims[first] += claim;
                claims[end] -= claim;
            }

            var atRisk = 0.0;
            var claimed = 0.0;
            var before = 1.0;
            change = 0.0;
            for (var step = 0; step < exactFailures.Length; step++)
            {
                atRisk += arrivals[step];
                claimed += claims[step];
                var failures = exactFailures[step] + (claimed * (before - curve[step + 1]));
                before = curve[step + 1];
                sizes[step] = Math.Min(atRisk / curve[step], step == 0 ? atRisk : sizes[step - 1]);
                curve[step + 1] = curve[step] * (1 - (atRisk > 0 ? Math.Clamp(failures / atRisk, 0, 1) : 0));
                atRisk -= failures;
                change = Math.Max(change, Math.Abs(curve[step + 1] - before));
            }
        }

        return (curve, sizes);
    }
}
