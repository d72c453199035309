using SelMaint.Contracts.Fitting;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Console.Api;

// The answers about designs and fits, as far as the pages use them.

public sealed record DesignVersion(string Id, long Version, DateTimeOffset CreatedAt, string CreatedBy);

internal sealed record SavedDesign(string Id, long Version);

public sealed record Refit(
    string Id,
    string Design,
    string Type,
    string Status,
    DateTimeOffset RequestedAt,
    string RequestedBy,
    string? Reason,
    RefitData? Data,
    ModelFigures? Current,
    ModelFigures? Proposed,
    IReadOnlyDictionary<string, Estimate>? Intervals,
    IReadOnlyList<string> Warnings,
    string? DecidedBy,
    long? AcceptedAsVersion
);

public sealed record RefitData(int Assets, int Components, long Failures);

public sealed record ModelFigures(
    string Distribution,
    IReadOnlyDictionary<string, double> Parameters,
    double? LogLikelihood,
    double? ExpectedFailures,
    double? B10,
    double? MeanLife
);

public sealed record FittedLog(
    string Reading,
    FitResult Fit,
    IReadOnlyList<ObservedShare> Observed,
    double ObservedFrom
);

public sealed record ObservedShare(double Age, double Reliability);
