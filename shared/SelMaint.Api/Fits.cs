using SelMaint.Contracts.Fitting;

namespace SelMaint.Contracts.Api;

/// <param name="Reading">Which columns were taken for what.</param>
/// <param name="Fit">As <c>selmaint fit --json</c> prints it.</param>
/// <param name="Observed">
/// The share still working at each age, by Kaplan–Meier or Turnbull, in up to 200 steps. Empty for histories.
/// </param>
/// <param name="ObservedFrom">The age at which observation began, and so that share is 1.</param>
public sealed record FittedLog(
    string Reading,
    FitResult Fit,
    IReadOnlyList<ObservedShare> Observed,
    double ObservedFrom
);

public sealed record ObservedShare(double Age, double Reliability);
