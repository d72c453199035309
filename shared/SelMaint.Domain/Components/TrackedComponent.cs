using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Domain.Components;

/// <summary>
/// A component as its own latest fact left it. Until its next one its factors stand still, so its state at any later
/// usage follows in one step. That is why a meter reading need not touch every component, and why the figures do not
/// depend on how facts were batched. Checkpoints store it.
/// </summary>
/// <param name="AtUsage">The asset's usage since registration at which <paramref name="State"/> holds.</param>
public sealed record TrackedComponent(ComponentState State, double AtUsage)
{
    /// <summary>The time of the maintenance that began this cycle; null before any.</summary>
    public DateTimeOffset? CycleStartedAt { get; init; }

    public double CycleUsage { get; init; }

    public double CycleHazard { get; init; }

    /// <summary>The latest value of each sensor that bears on the hazard.</summary>
    public SensorValue[] Samples { get; init; } = [];

    /// <summary>The latest value of each sensor whose latest is out of range. Null if there is none.</summary>
    public SensorValue[]? OutOfRange { get; init; }

    public ThresholdCrossing? Crossing { get; init; }

    public string? Serial { get; init; }

    /// <summary>One for each limit of its type, in their order. Null if there are none.</summary>
    public LimitCounter[]? Limits { get; init; }

    /// <summary>The component after the asset has run on to this usage.</summary>
    public TrackedComponent At(double usage, ComponentType type)
    {
        if (usage == AtUsage)
        {
            return this;
        }

        var run = State.Working ? usage - AtUsage : 0;
        return this with
        {
            AtUsage = usage,
            State = State with { Age = State.Age + run },
            CycleUsage = CycleUsage + run,
            CycleHazard = CycleHazardAt(usage, type),
        };
    }

    internal double CycleReliabilityAt(double usage, ComponentType type) => Math.Exp(-CycleHazardAt(usage, type));

    /// <summary>
    /// The further usage until the threshold is reached under the present factors; infinity if it never will be.
    /// </summary>
    internal double UsageToThreshold(ComponentType type)
    {
        if (type.Policy is not { Threshold: > 0 and double threshold } || !State.Working)
        {
            return double.PositiveInfinity;
        }

        var left = -Math.Log(threshold) - CycleHazard;
        return left <= 0 ? 0 : Hazard.UsageToGather(type, State.Age, left / State.HazardFactor / State.ConditionFactor);
    }

    /// <summary>Gives each covariate its latest value, or NaN if it has none.</summary>
    internal void WriteLatest(ComponentType type, Span<double> values)
    {
        values.Fill(double.NaN);
        foreach (var sample in Samples)
        {
            var covariate = type.CovariateOf(sample.Sensor);
            if (covariate >= 0)
            {
                values[covariate] = sample.Value;
            }
        }
    }

    internal SensorValue? SampleOf(ComponentType type, int covariate)
    {
        foreach (var sample in Samples)
        {
            if (type.CovariateOf(sample.Sensor) == covariate)
            {
                return sample;
            }
        }

        return null;
    }

    private double CycleHazardAt(double usage, ComponentType type)
    {
        var hazard = State.Working ? Hazard.Over(type, State.Age, usage - AtUsage) : 0;

        // Past the end of a finite lifetime the hazard is infinite, which JSON cannot hold.
        return Math.Min(CycleHazard + (hazard * State.HazardFactor * State.ConditionFactor), double.MaxValue);
    }
}

/// <param name="AtUsage">The asset's usage when it was sampled.</param>
public readonly record struct SensorValue(string Sensor, double Value, double? AtUsage = null);
