using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Fleet.Components;

/// <summary>
/// A component as its own latest fact left it. Until its next one its factors stand still, so its state at any later
/// usage follows in one step. That is why a meter reading need not touch every component, and why the figures do not
/// depend on how facts were batched.
/// </summary>
/// <param name="AtUsage">The asset's usage since registration at which <paramref name="State"/> holds.</param>
[GenerateSerializer, Immutable]
internal sealed record ComponentTrack(ComponentState State, double AtUsage)
{
    /// <summary>The time of the maintenance that began this cycle; null before any.</summary>
    [Id(0)]
    public DateTimeOffset? CycleStartedAt { get; init; }

    [Id(1)]
    public double CycleUsage { get; init; }

    [Id(2)]
    public double CycleHazard { get; init; }

    /// <summary>The latest sample of each sensor that bears on the hazard.</summary>
    [Id(3)]
    public SensorSample[] Samples { get; init; } = [];

    [Id(4)]
    public ThresholdCrossing? Crossing { get; init; }

    public double CycleReliabilityAt(double usage, ComponentType type) => Math.Exp(-CycleHazardAt(usage, type));

    /// <summary>The component after the asset has run on to this usage.</summary>
    public ComponentTrack At(double usage, ComponentType type)
    {
        var run = State.Working ? usage - AtUsage : 0;
        return usage == AtUsage
            ? this
            : this with
            {
                AtUsage = usage,
                State = State with { Age = State.Age + run },
                CycleUsage = CycleUsage + run,
                CycleHazard = CycleHazardAt(usage, type),
            };
    }

    /// <summary>
    /// The further usage until the threshold is reached under the present factors; infinity if it never will be.
    /// </summary>
    public double UsageToThreshold(ComponentType type)
    {
        if (type.Policy is not { Threshold: > 0 and double threshold } || !State.Working)
        {
            return double.PositiveInfinity;
        }

        var left = -Math.Log(threshold) - CycleHazard;
        return left <= 0 ? 0 : Hazard.UsageToGather(type, State.Age, left / State.HazardFactor / State.ConditionFactor);
    }

    /// <summary>Gives each covariate its latest value, or NaN if it has none.</summary>
    public void WriteLatest(ComponentType type, Span<double> values)
    {
        values.Fill(double.NaN);
        foreach (var sample in Samples)
        {
            if (ComponentLife.CovariateOf(type, sample.Sensor) is >= 0 and var covariate)
            {
                values[covariate] = sample.Value;
            }
        }
    }

    private double CycleHazardAt(double usage, ComponentType type)
    {
        var hazard = State.Working ? Hazard.Over(type, State.Age, usage - AtUsage) : 0;

        // Past the end of a finite lifetime the hazard is infinite, which JSON cannot hold.
        return Math.Min(CycleHazard + (hazard * State.HazardFactor * State.ConditionFactor), double.MaxValue);
    }
}

[GenerateSerializer, Immutable]
internal readonly record struct SensorSample(string Sensor, double Value);
