using SelMaint.Reliability.Fitting.Families;
using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Reliability.Fitting;

public enum FitMethod
{
    MaximumLikelihood,
    MaximumSpacing,

    /// <summary>Nothing failed: the lifetime of a stated shape under which one failure was to be expected.</summary>
    LowerBound,
}

public enum IntervalMethod
{
    Wald,
    LikelihoodRatio,

    /// <summary>Nothing failed, so lives and reliabilities have only a lower end.</summary>
    OneSided,
}

/// <param name="Effect">The effect as a design states it.</param>
/// <param name="AgeFactor">Null where it was not estimated, as under an exponential lifetime.</param>
/// <param name="HazardFactor">Null where it was held at 1.</param>
public sealed record FittedAction(string Action, MaintenanceEffect Effect, Estimate? AgeFactor, Estimate? HazardFactor);

/// <param name="Baseline">The mean of the sensor's samples, or the baseline that was given.</param>
public sealed record FittedSensor(string Sensor, Estimate Coefficient, double Baseline);

/// <summary>
/// One fitted model. Its lives and reliabilities are those of a new component, with any sensors at their baselines.
/// </summary>
public sealed class FittedModel
{
    // The cumulative hazard, about 5 % reliability, beyond which Wald's upper end is no longer trusted by itself.
    private const double TailHazard = 3;

    private readonly Func<double[], Lifetime?> lifetimeAt;
    private readonly ConfidenceIntervals uncertainty;

    internal FittedModel(
        Family family,
        AgeScale scale,
        LocalMaximum peak,
        Func<double[], Lifetime?> lifetimeAt,
        ConfidenceIntervals uncertainty,
        IntervalMethod intervals,
        CancellationToken cancellation
    )
    {
        this.lifetimeAt = lifetimeAt;
        this.uncertainty = uncertainty;
        IntervalMethod = intervals;
        Family = family.Kind;
        Lifetime = lifetimeAt(peak.Point)!;
        ParameterCount = peak.Point.Length;
        Parameters = family
            .Parameters(lifetimeAt, scale)
            .ToDictionary(each => each.Name, each => uncertainty.Of(each.Quantity, intervals, cancellation)!);
        B10 = uncertainty.Of(Positive(lifetime => lifetime.UsageToGather(0, -Math.Log(0.9))), intervals, cancellation);
        MeanLife = uncertainty.Of(Positive(lifetime => lifetime.MeanResidualLife(0, 1)), intervals, cancellation);
    }

    public LifetimeFamily Family { get; }

    public Lifetime Lifetime { get; }

    public FitMethod Method { get; internal init; }

    /// <summary>How the intervals of the lifetime's parameters, lives and reliabilities were found.</summary>
    public IntervalMethod IntervalMethod { get; }

    /// <summary>
    /// The data do not determine every parameter. The curve describes them, but there are no intervals.
    /// </summary>
    public bool IsDegenerate => !uncertainty.IsDetermined;

    public double LogLikelihood { get; internal init; }

    public int ParameterCount { get; }

    public double Aic => (2 * ParameterCount) - (2 * LogLikelihood);

    /// <summary>
    /// AIC corrected for small samples; null unless there are at least two more lives than parameters.
    /// </summary>
    public double? Aicc =>
        Lives > ParameterCount + 1
            ? Aic + (2.0 * ParameterCount * (ParameterCount + 1) / (Lives - ParameterCount - 1))
            : null;

    /// <summary>The lifetime's parameters, under the names that a design gives them.</summary>
    public IReadOnlyDictionary<string, Estimate> Parameters { get; }

    /// <summary>The age by which 10 % have failed; null if it is past the range of numbers.</summary>
    public Estimate? B10 { get; }

    /// <summary>Null if it is past the range of numbers.</summary>
    public Estimate? MeanLife { get; }

    /// <summary>The shape of the hazard rate over the ages in the data.</summary>
    public HazardShape HazardShape { get; internal init; }

    /// <summary>
    /// What the data show, to hold the model against. For lives it is reliability against age. For histories it is
    /// reliability against the hazard that this model has each life gather, which follows exp(−hazard) if the model is
    /// right.
    /// </summary>
    public ObservedCurve Observed { get; internal init; } = ObservedCurve.Empty;

    /// <summary>
    /// The Kolmogorov–Smirnov distance: the largest gap between the model and <see cref="Observed"/>.
    /// </summary>
    public double Distance => Gap.Largest;

    public IReadOnlyList<FittedAction> Actions { get; internal init; } = [];

    public IReadOnlyList<FittedSensor> Sensors { get; internal init; } = [];

    /// <summary>What the data show of the hazard by age, once any effects of this model are taken out.</summary>
    internal Func<ShapeEvidence>? Evidence { get; init; }

    internal long Lives { get; init; }

    internal (double Largest, bool IsSerious) Gap { get; init; }

    /// <summary>
    /// The probability of reaching an age. Its interval is found on the log of the hazard, so it lies within 0 to 1.
    /// </summary>
    public Estimate ReliabilityAt(double age, CancellationToken cancellation = default)
    {
        var estimate = At(Guard.NotNegative(age));

        // Past a sharp wear-out Wald's interval widens to everything, but reliability cannot rise with age.
        return
            IntervalMethod == IntervalMethod.Wald
            && Lifetime.CumulativeHazard(age) > TailHazard
            && At(Lifetime.UsageToGather(0, TailHazard)).Upper is { } earlier
            && estimate.Upper > earlier
            ? estimate with
            {
                Upper = earlier,
            }
            : estimate;

        Estimate At(double reached) =>
            uncertainty.Of(
                Positive(lifetime => lifetime.CumulativeHazard(reached)) with
                {
                    Back = value => Math.Exp(-Math.Exp(value)),
                },
                IntervalMethod,
                cancellation
            )!;
    }

    private Quantity Positive(Func<Lifetime, double> value) =>
        Quantity.Positive(point => lifetimeAt(point) is { } lifetime ? value(lifetime) : double.NaN);
}
