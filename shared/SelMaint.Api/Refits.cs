using SelMaint.Contracts.Fitting;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Contracts.Api;

/// <param name="Models">The families to try; by default the type's own and all but the two bathtubs.</param>
/// <param name="KeepActions">Whether to leave the effects of all actions as they are.</param>
public sealed record RefitRequest(
    string Design,
    string Type,
    IReadOnlyList<LifetimeFamily>? Models = null,
    bool KeepActions = false
);

public enum RefitStatus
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
public sealed record Refit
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
public sealed record RefitData(int Assets, int Components, long Failures, double Usage);

/// <summary>One side of a refit. A figure is null where it is past the range of numbers.</summary>
/// <param name="Parameters">
/// Named as by <c>selmaint fit</c>: <c>shape</c>, <c>actions.repair.ageFactor</c>, <c>covariates.s2.coefficient</c>.
/// </param>
/// <param name="Reduces">For each action that takes off some of the age, which age.</param>
/// <param name="B10">With <paramref name="MeanLife"/>, of a new component with its sensors at their baselines.</param>
public sealed record ModelFigures(
    LifetimeFamily Distribution,
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyDictionary<string, AgeReduction> Reduces,
    double? LogLikelihood,
    double? ExpectedFailures,
    double? B10,
    double? MeanLife
);
