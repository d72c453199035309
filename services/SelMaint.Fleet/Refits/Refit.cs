using SelMaint.Contracts.Fitting;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Fleet.Refits;

internal enum RefitStatus
{
    Running,
    Proposed,
    Accepted,
    Rejected,
    TooFewFailures,

    /// <summary>No model could be fitted, or not in time.</summary>
    NoFit,
}

/// <summary>
/// A component type fitted afresh to the facts of all assets of a design, and what a person made of it.
/// </summary>
internal sealed record Refit
{
    public required string Id { get; init; }

    public required string Design { get; init; }

    /// <summary>The version that it starts from.</summary>
    public required long DesignVersion { get; init; }

    public required string Type { get; init; }

    public required IReadOnlyList<LifetimeFamily> Models { get; init; }

    public required bool KeepActions { get; init; }

    public required RefitStatus Status { get; init; }

    public required DateTimeOffset RequestedAt { get; init; }

    public required string RequestedBy { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>Why nothing is proposed.</summary>
    public string? Reason { get; init; }

    public RefitData? Data { get; init; }

    public ModelFigures? Current { get; init; }

    public ModelFigures? Proposed { get; init; }

    /// <summary>
    /// The 95 % intervals of what was estimated, under the names of the parameters, <c>b10</c> and <c>meanLife</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Estimate>? Intervals { get; init; }

    public IReadOnlyList<UnfittedModel>? NotFitted { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public DateTimeOffset? DecidedAt { get; init; }

    public string? DecidedBy { get; init; }

    /// <summary>The version that accepting it made.</summary>
    public long? AcceptedAsVersion { get; init; }
}

/// <param name="Usage">The working usage of all the components together.</param>
internal sealed record RefitData(int Assets, int Components, long Failures, double Usage);
