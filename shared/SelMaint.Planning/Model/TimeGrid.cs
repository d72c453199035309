using MathNet.Numerics.Integration;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Model;

/// <summary>
/// Moments within one mission at which competing clocks are followed. Gauss panels, logarithmic in time but
/// for the first, are split until every component's density integrates to its known probability of failing. That copes
/// with infinite early rates, finite supports and components that fail at once.
/// </summary>
internal sealed class TimeGrid
{
    // The points of one panel. The integrals up to each point cost its square.
    private const int Order = 10;

    // Ends the splitting where a density cannot be resolved.
    private const int MaxPanels = 300;

    // A tenth of what the planner takes for rounding.
    private const double Accuracy = 1e-11;

    private static readonly GaussLegendreRule Gauss = new(0, 1, Order);
    private static readonly double[] PartialWeights =
    [
        .. Enumerable.Range(0, Order * Order).Select(cell => PartialWeight(cell / Order, cell % Order)),
    ];

    private readonly List<(double From, double To)> panels = [];
    private readonly double[] times;
    private readonly double[] jacobians;
    private readonly double missionLength;
    private readonly SolveEffort effort;

    public TimeGrid(IEnumerable<WearState> competitors, double length, SolveEffort effort)
    {
        missionLength = length;
        this.effort = effort;

        // A mission of no length still has an order of events, for the clocks that do not go by usage.
        Length = Math.Max(length, 1e-200);
        WearState[] working = [.. competitors.Where(wear => wear.Working).Distinct()];
        double[] ends =
        [
            0,
            .. working.Select(wear => wear.LastsAtMost).Where(end => end > 0 && end < Length).Distinct().Order(),
            Length,
        ];
        var clocks = Array.ConvertAll(working, wear => FailureClock.Both(wear, Length));
        for (var end = 1; end < ends.Length; end++)
        {
            Cover(ends[end - 1], ends[end], clocks);
        }

        times = new double[Count];
        jacobians = new double[Count];
        for (var panel = 0; panel < panels.Count; panel++)
        {
            Place(panels[panel], times.AsSpan(panel * Order, Order), jacobians.AsSpan(panel * Order, Order));
        }
    }

    public int Count => panels.Count * Order;

    private double Length { get; }

    public FailureCurves Follow(WearState wear)
    {
        var curves = new FailureCurves(wear.Working, wear.Hazard(missionLength), Count);
        if (!wear.Working)
        {
            return curves;
        }

        effort.Spend(Count * 70);
        var (local, propagated) = FailureClock.Both(wear, Length);
        for (var panel = 0; panel < panels.Count; panel++)
        {
            var nodes = (panel * Order)..((panel + 1) * Order);
            Densities(
                (local, propagated),
                panels[panel],
                times.AsSpan(nodes),
                jacobians.AsSpan(nodes),
                curves,
                panel * Order
            );
        }

        var endedLocally = Integrate(curves.LocalDensity);
        var spread = Integrate(curves.PropagatedDensity);
        for (var node = 0; node <= Count; node++)
        {
            curves.Fatal[node] =
                spread[node] < 0.5
                    ? Precision.Hazard(spread[node])
                    : -Precision.LogSum(
                        node < Count ? -local.Hazard(times[node]) - propagated.Hazard(times[node]) : -curves.Hazard,
                        Math.Log(endedLocally[node])
                    );
        }

        curves.HazardIfHarmless = double.IsFinite(curves.Hazard)
            ? LogSpace.LogOnePlusExp(Math.Log(endedLocally[Count]) + curves.Hazard)
            : curves.Hazard;
        return curves;
    }

    /// <summary>The integral of a density from the start to each node, and last to the mission's end.</summary>
    public double[] Integrate(ReadOnlySpan<double> density)
    {
        effort.Spend(Count * 2);
        var integral = new double[Count + 1];
        for (var first = 0; first < Count; first += Order)
        {
            var before = integral[Count];
            for (var node = 0; node < Order; node++)
            {
                var sum = before;
                for (var other = 0; other < Order; other++)
                {
                    sum += PartialWeights[(node * Order) + other] * density[first + other] * jacobians[first + other];
                }

                integral[first + node] = Math.Max(before, sum);
                integral[Count] += Gauss.GetWeight(node) * density[first + node] * jacobians[first + node];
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

    private static void Place((double From, double To) panel, Span<double> times, Span<double> jacobians)
    {
        var width = panel.From == 0 ? panel.To : LogSpace.LogGrowth(panel.From, panel.To - panel.From);
        for (var node = 0; node < Order; node++)
        {
            times[node] =
                panel.From == 0
                    ? width * Gauss.GetAbscissa(node)
                    : panel.From * Math.Exp(width * Gauss.GetAbscissa(node));
            jacobians[node] = panel.From == 0 ? width : width * times[node];
        }
    }

    private static void Densities(
        (FailureClock Local, FailureClock Propagated) clocks,
        (double From, double To) panel,
        Span<double> times,
        Span<double> jacobians,
        FailureCurves into,
        int first
    )
    {
        Rates(clocks.Local, panel, times, jacobians, into.LocalDensity.AsSpan(first, Order));
        Rates(clocks.Propagated, panel, times, jacobians, into.PropagatedDensity.AsSpan(first, Order));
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
        FailureClock clock,
        (double From, double To) panel,
        Span<double> times,
        Span<double> jacobians,
        Span<double> rates
    )
    {
        var sum = 0.0;
        for (var node = 0; node < Order; node++)
        {
            rates[node] = Math.Min(clock.Rate(times[node]), 1e300);
            sum += Gauss.GetWeight(node) * jacobians[node] * rates[node];
        }

        var correction = panel.From == 0 ? clock.Hazard(panel.To) / sum : 1;
        for (var node = 0; node < Order && double.IsFinite(correction); node++)
        {
            rates[node] *= correction;
        }
    }

    private void Cover(double from, double to, (FailureClock Local, FailureClock Propagated)[] clocks)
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

    private bool IsResolved((FailureClock Local, FailureClock Propagated) clocks, double from, double to)
    {
        effort.Spend(Order * 80);
        Span<double> at = stackalloc double[Order];
        Span<double> jacobian = stackalloc double[Order];
        var trial = new FailureCurves(true, 0, Order);
        Place((from, to), at, jacobian);
        Densities(clocks, (from, to), at, jacobian, trial, 0);
        var (local, propagated) = clocks;
        var miss =
            Math.Exp(-local.Hazard(from) - propagated.Hazard(from))
            * Precision.Failure(local.Hazard(from, to) + propagated.Hazard(from, to));
        for (var node = 0; node < Order; node++)
        {
            miss -= Gauss.GetWeight(node) * jacobian[node] * (trial.LocalDensity[node] + trial.PropagatedDensity[node]);
        }

        var overall = Precision.Failure(local.Hazard(Length) + propagated.Hazard(Length));
        return Math.Abs(miss) <= Accuracy * overall;
    }
}
