using SelMaint.Host.Charts;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Policies;

namespace SelMaint.Host.Policies;

/// <summary>
/// A policy among its neighbours, which shows how much a wrong threshold costs, and the reliability through its cycles.
/// </summary>
internal static class PolicyChart
{
    private const int Thresholds = 60;
    private const int PointsPerCycle = 30;

    public static Chart Of(PolicyModel model, ThresholdPolicy policy, string title, CancellationToken cancellation)
    {
        var neighbours = Neighbours(model, policy, cancellation);
        return new Chart(title, policy.RunsToFailure ? [neighbours, Life(model)] : [neighbours, Cycles(model, policy)]);
    }

    private static Panel Neighbours(PolicyModel model, ThresholdPolicy policy, CancellationToken cancellation)
    {
        static double Figure(ThresholdPolicy of) => of.CostPerUsage ?? of.Availability!.Value;

        var from = Math.Max(0, 1 - (6 * (1 - policy.Threshold)));
        int[] counts = [policy.Cycles, 1, (policy.Cycles + 1) / 2, Math.Min(2 * policy.Cycles, PolicyModel.CycleLimit)];
        var curves = counts
            .Distinct()
            .Select(cycles => new Series(
                cycles == 1 ? "1 cycle" : $"{cycles} cycles",
                cycles == policy.Cycles ? SeriesStyle.Line : SeriesStyle.Dashed,
                [
                    .. Enumerable
                        .Range(0, Thresholds)
                        .Select(step => from + ((1 - from) * (step + 0.5) / Thresholds))
                        .Where(threshold => threshold < 1)
                        .Select(threshold =>
                            (threshold, Figure(PolicyOptimiser.Evaluate(model, threshold, cycles, cancellation)))
                        ),
                ]
            ));
        var figure = Figure(policy);
        var axis = model.Costs is null
            ? new Axis("Availability") { Min = Math.Max(0, 1 - (2 * (1 - figure))), IsShare = true }
            : new Axis("Cost per unit of usage") { Min = 0, Max = 3 * figure };
        return new Panel(
            $"{axis.Label} by threshold",
            new Axis("Threshold") { Min = from, Max = 1 },
            axis,
            [
                .. curves,
                new Series("This policy", SeriesStyle.Markers, [(policy.Threshold, figure)]) { IsObserved = true },
            ]
        );
    }

    private static Panel Cycles(PolicyModel model, ThresholdPolicy policy)
    {
        var points = new List<(double, double)>();
        var state = new ComponentState();
        var used = 0.0;
        foreach (var interval in policy.Intervals)
        {
            points.AddRange(Decline(model, state, interval).Select(point => (used + point.Usage, point.Reliability)));
            state = model.Service.Apply(state with { Age = state.Age + interval });
            used = used + interval;
        }

        return new Panel(
            "Reliability through the cycles, if none ends in a failure",
            new Axis("Usage") { Min = 0 },
            new Axis("Cycle reliability") { Max = 1 },
            [new Series(policy.Cycles == 1 ? "1 cycle" : $"{policy.Cycles} cycles", SeriesStyle.Line, points)]
        );
    }

    private static Panel Life(PolicyModel model) =>
        new(
            "Reliability of a new component",
            new Axis("Usage") { Min = 0 },
            new Axis("Reliability") { Min = 0, Max = 1 },
            [
                new Series(
                    "1 cycle",
                    SeriesStyle.Line,
                    [.. Decline(model, new ComponentState(), model.Lifetime.UsageToGather(0, 4))]
                ),
            ]
        );

    private static IEnumerable<(double Usage, double Reliability)> Decline(
        PolicyModel model,
        ComponentState state,
        double interval
    ) =>
        Enumerable
            .Range(0, PointsPerCycle + 1)
            .Select(step => interval * step / PointsPerCycle)
            .Select(usage => (usage, Math.Exp(-state.HazardFactor * model.Lifetime.HazardOver(state.Age, usage))));
}
