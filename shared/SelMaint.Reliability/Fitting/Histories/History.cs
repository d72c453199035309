using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>What happened to one component, in order. Observation ends after the last event.</summary>
public sealed record History(IReadOnlyList<HistoryEvent> Events)
{
    /// <summary>
    /// The state in which observation began; new by default. Its condition factor holds until a sample or an action
    /// resets it.
    /// </summary>
    public ComponentState Start { get; init; } = new();
}

public enum HistoryEventKind
{
    Run,
    Sample,
    Failure,
    Maintenance,
}

/// <summary>
/// One step of a history. At one instant the fleet's order is: the run up to it, samples, a failure, maintenance.
/// </summary>
public readonly record struct HistoryEvent
{
    private HistoryEvent(HistoryEventKind kind, string name, double value)
    {
        Kind = kind;
        Name = name;
        Value = value;
    }

    /// <summary>The component fails, and does not age until it is maintained.</summary>
    public static HistoryEvent Failure { get; } = new(HistoryEventKind.Failure, "", 0);

    public HistoryEventKind Kind { get; }

    /// <summary>The sensor or the action.</summary>
    public string Name { get; }

    /// <summary>The usage of a run, or the value of a sample.</summary>
    public double Value { get; }

    /// <summary>
    /// The meter rises by <paramref name="usage"/>, under the sensor values that were in force until now.
    /// </summary>
    public static HistoryEvent Run(double usage) =>
        new(HistoryEventKind.Run, "", Guard.NotNegative(Guard.Finite(usage), nameof(usage)));

    public static HistoryEvent Sample(string sensor, double value) =>
        new(HistoryEventKind.Sample, sensor, Guard.Finite(value));

    public static HistoryEvent Maintain(string action) => new(HistoryEventKind.Maintenance, action, 0);
}
