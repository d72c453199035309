using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Policies;

/// <summary>What each way of ending a cycle takes, in time or in money.</summary>
/// <param name="Corrective">A service after a failure.</param>
/// <param name="Preventive">A service at the threshold.</param>
/// <param name="Replacement">The replacement that ends the last cycle; more than 0.</param>
/// <param name="FailedReplacement">That replacement if the component has failed; the same as any other if null.</param>
public sealed record Outlays(double Corrective, double Preventive, double Replacement, double? FailedReplacement = null)
{
    public double Corrective { get; } = Guard.NotNegative(Guard.Finite(Corrective), nameof(Corrective));

    public double Preventive { get; } = Guard.NotNegative(Guard.Finite(Preventive), nameof(Preventive));

    public double Replacement { get; } = Guard.Positive(Replacement);

    public double? FailedReplacement { get; } =
        FailedReplacement is { } given ? Guard.Positive(given, nameof(FailedReplacement)) : null;

    /// <summary>The expected total from one replacement to the next.</summary>
    internal double Over(int cycles, double threshold) =>
        ((cycles - 1) * ((Corrective * (1 - threshold)) + (Preventive * threshold)))
        + ((FailedReplacement ?? Replacement) * (1 - threshold))
        + (Replacement * threshold);
}

/// <summary>How the usage between two replacements is counted.</summary>
public enum UsageModel
{
    /// <summary>From the ages at which cycles really end, whether in a failure or at the threshold.</summary>
    Actual,

    /// <summary>
    /// As if every cycle had reached its threshold before the next began. It reproduces the published example, and
    /// understates the usage of a component that wears out.
    /// </summary>
    Paper,
}

/// <summary>
/// A component under a threshold policy. A cycle ends at a failure, or when the reliability over the cycle has fallen
/// to the threshold. Every cycle but the last ends in a service, and the last in a replacement. Durations or costs must
/// be given.
/// </summary>
/// <param name="Service">What a service does, whether corrective or preventive.</param>
public sealed record PolicyModel(Lifetime Lifetime, MaintenanceEffect Service)
{
    public const int CycleLimit = 1000;

    /// <summary>In the unit of usage. They give the availability, which is maximised unless there are costs.</summary>
    public Outlays? Durations { get; init; }

    /// <summary>If given, the cost per unit of usage is minimised.</summary>
    public Outlays? Costs { get; init; }

    /// <summary>The most cycles that the search considers, up to <see cref="CycleLimit"/>.</summary>
    public int MaxCycles { get; init; } = 100;

    public UsageModel UsageModel { get; init; }

    /// <summary>Each cycle's start and its usage up to the threshold, without end, if none ends in a failure.</summary>
    internal IEnumerable<(ComponentState Start, double Interval)> CyclesWithoutFailure(double threshold)
    {
        var start = new ComponentState();
        while (true)
        {
            var interval = Math.Min(
                Lifetime.UsageToGather(start.Age, -Math.Log(threshold) / start.HazardFactor),
                double.MaxValue
            );
            yield return (start, interval);
            start = Serviced(start, interval);
        }
    }

    internal ComponentState Serviced(ComponentState start, double usage) =>
        Service.Apply(start with { Age = Math.Min(start.Age + usage, double.MaxValue) });
}

/// <summary>A threshold policy and what it achieves in the long run.</summary>
/// <param name="Threshold">0 for running to failure.</param>
/// <param name="Intervals">
/// The usage after which each cycle reaches the threshold; empty for running to failure.
/// </param>
/// <param name="MeanUsage">The expected usage from one replacement to the next.</param>
/// <param name="Availability">Null without durations.</param>
/// <param name="CostPerUsage">Null without costs.</param>
public sealed record ThresholdPolicy(
    double Threshold,
    int Cycles,
    IReadOnlyList<double> Intervals,
    double MeanUsage,
    double? Availability,
    double? CostPerUsage
)
{
    public bool RunsToFailure => Threshold == 0;
}
