using MathNet.Numerics.Integration;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Model;

/// <summary>
/// Moments within one mission at which clocks that race each other are followed. Gauss panels, logarithmic in time but
/// for the first, are split until every component's density integrates to its known probability of failing. That copes
/// with infinite early rates, finite supports and components that fail at once.
/// </summary>
internal sealed class RaceGrid
{
    private const int Order = 10;
    private const int MaxPanels = 300;
    private const double Accuracy = 1e-11;

    private static readonly GaussLegendreRule Gauss = new(0, 1, Order);
    private static readonly double[] PartialWeights =
    [
        .. Enumerable.Range(0, Order * Order).Select(cell => PartialWeight(cell / Order, cell % Order)),
    ];

    private readonly List<(double From, double To)> panels = [];
    private readonly double[] times;
    private readonly double[] stretches;
    private readonly double missionLength;
    private readonly WorkMeter meter;

    public RaceGrid(IEnumerable<Wear> racers, double length, WorkMeter meter)
    {
        missionLength = length;
        this.meter = meter;

        // A mission of no length still has an order of events, for the clocks that do not go by usage.
        Length = Math.Max(length, 1e-200);
        Wear[] working = [.. racers.Where(wear => wear.Working).Distinct()];
        double[] ends =
        [
            0,
            .. working.Select(wear => wear.LastsAtMost).Where(end => end > 0 && end < Length).Distinct().Order(),
            Length,
        ];
        var clocks = Array.ConvertAll(working, wear => Clock.Both(wear, Length));
        for (var end = 1; end < ends.Length; end++)
        {
            Cover(ends[end - 1], ends[end], clocks);
        }

        times = new double[Count];
        stretches = new double[Count];
        for (var panel = 0; panel < panels.Count; panel++)
        {
            Place(panels[panel], times.AsSpan(panel * Order, Order), stretches.AsSpan(panel * Order, Order));
        }
    }

    public int Count => panels.Count * Order;

    private double Length { get; }

    public Course Follow(Wear wear)
    {
        var course = new Course(wear.Working, wear.Hazard(missionLength), Count);
        if (!wear.Working)
        {
            return course;
        }

        meter.Spend(Count * 70);
        var (local, propagated) = Clock.Both(wear, Length);
        for (var panel = 0; panel < panels.Count; panel++)
        {
            var nodes = (panel * Order)..((panel + 1) * Order);
            Densities(
                (local, propagated),
                panels[panel],
                times.AsSpan(nodes),
                stretches.AsSpan(nodes),
                course,
                panel * Order
            );
        }

        var endedLocally = Integrate(course.LocalDensity);
        var spread = Integrate(course.PropagatedDensity);
        for (var node = 0; node <= Count; node++)
        {
            course.Fatal[node] =
                spread[node] < 0.5
                    ? Precision.Hazard(spread[node])
                    : -Precision.LogSum(
                        node < Count ? -local.Hazard(times[node]) - propagated.Hazard(times[node]) : -course.Hazard,
                        Math.Log(endedLocally[node])
                    );
        }

        course.HazardIfHarmless = double.IsFinite(course.Hazard)
            ? LogSpace.LogOnePlusExp(Math.Log(endedLocally[Count]) + course.Hazard)
            : course.Hazard;
        return course;
    }

    /// <summary>The integral of a density from the start to each node, and last to the mission's end.</summary>
    public double[] Integrate(ReadOnlySpan<double> density)
    {
        meter.Spend(Count * 2);
        var integral = new double[Count + 1];
        for (var first = 0; first < Count; first += Order)
        {
            var before = integral[Count];
            for (var node = 0; node < Order; node++)
            {
                var sum = before;
                for (var other = 0; other < Order; other++)
                {
                    sum += PartialWeights[(node * Order) + other] * density[first + other] * stretches[first + other];
                }

                integral[first + node] = Math.Max(before, sum);
                integral[Count] += Gauss.GetWeight(node) * density[first + node] * stretches[first + node];
            }
        }

        return integral;
    }

    // The integral, up to one node, of the Lagrange polynomial of another.
    private static double PartialWeight(int upTo, int of) =>
        Enumerable
            .Range(0, Order)
            .Sum(node =>
                Enumerable
                    .Range(0, Order)
                    .Where(other => other != of)
                    .Aggregate(Gauss.GetAbscissa(upTo) * Gauss.GetWeight(node), (product, other) =>
                        product
                        * ((Gauss.GetAbscissa(upTo) * Gauss.GetAbscissa(node)) - Gauss.GetAbscissa(other))
                        / (Gauss.GetAbscissa(of) - Gauss.GetAbscissa(other))
                    )
            );

    private static void Place((double From, double To) panel, Span<double> times, Span<double> stretches)
    {
        var width = panel.From == 0 ? panel.To : LogSpace.LogGrowth(panel.From, panel.To - panel.From);
        for (var node = 0; node < Order; node++)
        {
            times[node] =
                panel.From == 0
                    ? width * Gauss.GetAbscissa(node)
                    : panel.From * Math.Exp(width * Gauss.GetAbscissa(node));
            stretches[node] = panel.From == 0 ? width : width * times[node];
        }
    }

    private static void Densities(
        (Clock Local, Clock Propagated) clocks,
        (double From, double To) panel,
        Span<double> times,
        Span<double> stretches,
        Course into,
        int first
    )
    {
        Rates(clocks.Local, panel, times, stretches, into.LocalDensity.AsSpan(first, Order));
        Rates(clocks.Propagated, panel, times, stretches, into.PropagatedDensity.AsSpan(first, Order));
        for (var node = first; node < first + Order; node++)
        {
            var time = times[node - first];
            var survival = Math.Exp(-clocks.Local.Hazard(time) - clocks.Propagated.Hazard(time));
            into.Survival[node] = survival;
            into.LocalDensity[node] = survival > 0 ? survival * into.LocalDensity[node] : 0;
            into.PropagatedDensity[node] = survival > 0 ? survival * into.PropagatedDensity[node] : 0;
        }
    }

    // In the first panel the rates are scaled to add up to its known hazard, so that an infinite one at the start does
    // little harm.
    private static void Rates(
        Clock clock,
        (double From, double To) panel,
        Span<double> times,
        Span<double> stretches,
        Span<double> rates
    )
    {
        var sum = 0.0;
        for (var node = 0; node < Order; node++)
        {
            rates[node] = Math.Min(clock.Rate(times[node]), 1e300);
            sum += Gauss.GetWeight(node) * stretches[node] * rates[node];
        }

        var correction = panel.From == 0 ? clock.Hazard(panel.To) / sum : 1;
        for (var node = 0; node < Order && double.IsFinite(correction); node++)
        {
            rates[node] *= correction;
        }
    }

    private void Cover(double from, double to, (Clock Local, Clock Propagated)[] clocks)
    {
        var middle = from == 0 ? to / 16 : Math.Sqrt(from) * Math.Sqrt(to);
        if (
            panels.Count >= MaxPanels
            || middle < 1e-280
            || to - from < 1e-14 * to
            || Array.TrueForAll(clocks, pair => IsResolved(pair, from, to))
        )
        {
            panels.Add((from, to));
            return;
        }

        Cover(from, middle, clocks);
        Cover(middle, to, clocks);
    }

    private bool IsResolved((Clock Local, Clock Propagated) clocks, double from, double to)
    {
        meter.Spend(Order * 80);
        Span<double> at = stackalloc double[Order];
        Span<double> stretch = stackalloc double[Order];
        var trial = new Course(true, 0, Order);
        Place((from, to), at, stretch);
        Densities(clocks, (from, to), at, stretch, trial, 0);
        var (local, propagated) = clocks;
        var miss =
            Math.Exp(-local.Hazard(from) - propagated.Hazard(from))
            * Precision.Failure(local.Hazard(from, to) + propagated.Hazard(from, to));
        for (var node = 0; node < Order; node++)
        {
            miss -= Gauss.GetWeight(node) * stretch[node] * (trial.LocalDensity[node] + trial.PropagatedDensity[node]);
        }

        var overall = Precision.Failure(local.Hazard(Length) + propagated.Hazard(Length));
        return Math.Abs(miss) <= Accuracy * overall;
    }
}
