using System.Globalization;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Contracts.Fitting;

/// <summary>What <c>selmaint fit --json</c> prints.</summary>
/// <param name="Fits">Best first.</param>
public sealed record FitResult(
    IReadOnlyList<ModelFit> Fits,
    IReadOnlyList<UnfittedModel> NotFitted,
    DataSummary Data,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The verdict on the hazard: its shape under the best fit.</summary>
    public HazardShape? HazardShape => Fits.Count > 0 ? Fits[0].HazardShape : null;

    /// <summary>False unless the failure rates by age show that shape, and no fit with another is as good.</summary>
    public bool HazardShapeSettled { get; init; }

    /// <param name="ages">Where to state each fit's reliability; if null, at round ages across the data.</param>
    public static FitResult From(
        FitReport report,
        IReadOnlyList<double>? ages = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(report);
        return new FitResult(
            [.. report.Fits.Select(fit => ModelFit.From(fit, ages ?? RoundAges(report.Data.OldestAge), cancellation))],
            [.. report.NotFitted.Select(unfitted => new UnfittedModel(unfitted.Family, unfitted.Reason))],
            report.Data,
            report.Warnings
        )
        {
            HazardShapeSettled = report.IsHazardShapeSettled,
        };
    }

    private static double[] RoundAges(double oldest) =>
        [
            .. Enumerable
                .Range(1, 4)
                .Select(quarter =>
                    double.Parse(
                        (oldest * quarter / 4).ToString("G2", CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture
                    )
                ),
        ];
}

public sealed record UnfittedModel(LifetimeFamily Distribution, string Reason);
