using SelMaint.Contracts.Problems;

namespace SelMaint.Host.Backtests;

/// <summary>What <c>selmaint backtest --json</c> prints.</summary>
internal sealed record BacktestResult(int Assets, IReadOnlyList<TypeBacktest> Types, IReadOnlyList<string> Warnings);

/// <param name="Horizon">An alert is needless if the component ran on for more usage than this.</param>
/// <param name="AgeOnly">The same threshold under a lifetime that knows no sensors; null if none could be had.</param>
/// <param name="Alerts">Those of the design.</param>
internal sealed record TypeBacktest(
    string Type,
    double Threshold,
    double Horizon,
    int Components,
    int Failures,
    Score Design,
    Score? AgeOnly,
    Baseline Baseline,
    IReadOnlyList<ReplayedAlert> Alerts
);

/// <param name="Warned">Failures with an alert in their cycle, at a lower reading.</param>
/// <param name="TooLate">Failures whose alert came with the very reading at which they happened.</param>
/// <param name="Missed">Failures with no alert.</param>
/// <param name="Needless">Alerts after which the component ran on for more than the horizon.</param>
/// <param name="Undecided">
/// Alerts followed within the horizon by maintenance or the end of the record, and no failure.
/// </param>
/// <param name="Lead">The usage from alert to failure, over the failures warned of.</param>
/// <param name="LifeUsed">The share of the cycle's usage that had been run at the alert, over the same.</param>
internal sealed record Score(
    int Warned,
    int TooLate,
    int Missed,
    int Alerts,
    int Needless,
    int Undecided,
    Spread? Lead,
    Spread? LifeUsed
)
{
    public static Score Of(IReadOnlyList<ReplayedCycle> cycles, double horizon)
    {
        var alerted = cycles.Where(cycle => cycle.Alert is not null).Select(cycle => cycle.Alert!).ToList();
        var warned = alerted.FindAll(alert => alert is { Failed: true, RanOn: > 0 });
        return new Score(
            warned.Count,
            alerted.Count(alert => alert is { Failed: true, RanOn: 0 }),
            cycles.Count(cycle => cycle is { Failed: true, Alert: null }),
            alerted.Count,
            alerted.Count(alert => alert.RanOn > horizon),
            alerted.Count(alert => !alert.Failed && alert.RanOn <= horizon),
            Spread.Of(warned.Select(alert => alert.RanOn)),
            Spread.Of(warned.Select(alert => alert.CycleUsage / (alert.CycleUsage + alert.RanOn)))
        );
    }
}

internal sealed record Spread(double Mean, double Min, double Median, double Max)
{
    public static Spread? Of(IEnumerable<double> values) =>
        values.Order().ToArray() is [var min, ..] sorted
            ? new Spread(
                sorted.Average(),
                min,
                (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2,
                sorted[^1]
            )
            : null;
}

/// <param name="Time">Null for a table of histories, which has no times.</param>
/// <param name="CycleUsage">The usage from the cycle's start to the alert.</param>
/// <param name="RanOn">The usage from the alert to the failure, the next maintenance or the end of the record.</param>
/// <param name="Failed">Whether it was a failure.</param>
internal sealed record ReplayedAlert(
    string Asset,
    string Component,
    int Cycle,
    DateTimeOffset? Time,
    double Meter,
    double CycleReliability,
    Recommendation Recommend,
    double CycleUsage,
    double RanOn,
    bool Failed
);

internal sealed record ReplayedCycle(double Usage, bool Failed, ReplayedAlert? Alert);
