using SelMaint.Reliability.Fitting.Families;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>
/// Fits the model that the fleet runs to components' histories: a baseline lifetime, each action's age factor and
/// hazard factor, and each sensor's coefficient, all at once.
/// </summary>
/// <remarks>
/// <para>
/// Method: maximum likelihood, from seeded starts on a share of the histories and then on all. Every family is tried
/// under each kind of age reduction, with and without hazard factors, and the fits are ranked by AICc. Histories that
/// are only lives go to <see cref="LifeFitter"/>.
/// </para>
/// <para>
/// Limits: the search is local. An action has one effect, whatever the cycle, and a sensor multiplies the hazard by the
/// same factor at every age.
/// </para>
/// </remarks>
public static class HistoryFitter
{
    /// <summary>
    /// Each action adds parameters whose curvature is found by differences, at a cost by the square.
    /// </summary>
    public const int MaxActions = 12;

    /// <summary>Sensors have exact derivatives, so more of them are affordable than of actions.</summary>
    public const int MaxSensors = 64;

    // The starts are tried on a share of the histories that has about this many.
    private const int FailuresSearchedPerParameter = 25;

    // Above this many risk intervals likelihood-ratio intervals are slow.
    private const int MaxSizeForProfiles = 2000;

    private static readonly LifetimeFamily[] DefaultFamilies =
    [
        LifetimeFamily.Exponential,
        LifetimeFamily.Weibull,
        LifetimeFamily.Lognormal,
        LifetimeFamily.Gamma,
    ];

    /// <summary>
    /// Fits each model and ranks them. Data that allow no fit give a report that says why, not an exception.
    /// </summary>
    public static FitReport Fit(
        IReadOnlyList<History> histories,
        FitOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(histories);
        options ??= new FitOptions();
        ArgumentOutOfRangeException.ThrowIfZero(options.Reductions.Count);
        var exposure = new ExposureTable(
            histories,
            SensorSpread.Of(histories, options.Sensors, options.Baselines),
            options.KnownEffects,
            cancellation
        );
        var notes = Notes(exposure, options).ToList();
        var unrepaired = exposure.CycleStarts(new Dictionary<string, MaintenanceEffect>());
        if (
            exposure is { Sensors: [], EstimatedActions: [] }
            && exposure.Ranges.TrueForAll(range => unrepaired[range.Cycle].HazardFactor == 1)
            && exposure.RiskIntervals.TrueForAll(interval => interval.LogStartCondition == 0)
        )
        {
            var report = LifeFitter.Fit(
                exposure.RiskIntervals.Select(interval => AsLife(exposure, unrepaired, interval)),
                options,
                cancellation
            );
            return report with { Warnings = [.. notes, .. report.Warnings] };
        }

        var data = new DataSummary(
            exposure.RiskIntervals.Count(interval => interval.StartsLife),
            exposure.RiskIntervals.Count(interval => interval.EndsInFailure),
            exposure.Ranges.Select(range => unrepaired[range.Cycle].Age + range.To).DefaultIfEmpty().Max()
        );
        var families = Family.Of(options, DefaultFamilies);
        var attempts = FitAttempt.OfEach(
            [.. families.SelectMany(family => Variants(exposure, family, data.OldestAge, options))],
            model =>
                WhyUnfittable(model, data) is { } reason
                    ? FitAttempt.Failed(model.Family.Kind, reason)
                    : Try(model, data, options.Seed, cancellation),
            options.Threads,
            cancellation
        );
        return FitRanking.Report(data, attempts, notes, options);
    }

    private static LifeRecord AsLife(ExposureTable exposure, ComponentState[] states, RiskInterval interval)
    {
        var (cycle, from, to) = exposure.Ranges[interval.Range];
        var entry = states[cycle].Age + from;
        var age = states[cycle].Age + to;
        return interval.EndsInFailure ? LifeRecord.Failed(age, entry) : LifeRecord.Survived(age, entry);
    }

    private static IEnumerable<string> Notes(ExposureTable exposure, FitOptions options)
    {
        if (options.Sensors.Except(exposure.Sensors.Select(sensor => sensor.Name)).ToList() is [_, ..] idle)
        {
            yield return $"Left out the sensors that have no samples or never change: {string.Join(", ", idle)}.";
        }

        if (exposure.UnobservedActions.Count > 0)
        {
            yield return "No usage follows these actions, so their effect is unknown: "
                + $"{string.Join(", ", exposure.UnobservedActions)}.";
        }

        if (exposure.InstantFailures > 0)
        {
            var failures = FitRanking.Counted(exposure.InstantFailures, "failure", "failures");
            yield return $"Left out {failures} with no usage since the start or the maintenance before, "
                + "which a hazard rate cannot account for.";
        }
    }

    private static IEnumerable<HistoryModel> Variants(
        ExposureTable exposure,
        Family family,
        double unit,
        FitOptions options
    )
    {
        var hasActions = exposure.EstimatedActions.Count > 0;
        var reductions = options
            .Reductions.Distinct()
            .Take(hasActions && family.Kind != LifetimeFamily.Exponential ? int.MaxValue : 1);
        bool[] hazardFactors = hasActions ? [false, true] : [false];
        return reductions.SelectMany(
            _ => hazardFactors,
            (reduces, hasFactors) => new HistoryModel(exposure, family, unit, reduces, hasFactors)
        );
    }

    private static string? WhyUnfittable(HistoryModel model, DataSummary data) =>
        model.ExposureTable switch
        {
            _ when data.Failures == 0 => FitAttempt.NoFailures,
            { EstimatedActions.Count: > MaxActions } =>
                $"at most {MaxActions} actions can be estimated, not {model.ExposureTable.EstimatedActions.Count}",
            { Sensors.Count: > MaxSensors } =>
                $"at most {MaxSensors} sensors can be weighed, not {model.ExposureTable.Sensors.Count}",
            _ when data.Failures < model.Bounds.Count => $"its {model.Bounds.Count} parameters need more than "
                + $"{FitRanking.Counted(data.Failures, "failure", "failures")}",
            _ => null,
        };

    private static FitAttempt Try(HistoryModel model, DataSummary data, int seed, CancellationToken cancellation)
    {
        var exposure = model.ExposureTable;
        var likelihood = new HistoryLikelihood(model, cancellation);
        var random = new Random(seed);
        var usage = exposure.RiskIntervals.Sum(interval =>
            (exposure.Ranges[interval.Range].To - exposure.Ranges[interval.Range].From) / model.Unit
        );
        var stride = (int)(data.Failures / (FailuresSearchedPerParameter * model.Bounds.Count));
        var rough = new HistoryLikelihood(model.On(exposure.Thinned(stride, cancellation)), cancellation);
        var starts = Enumerable
            .Range(0, model.StartCount)
            .Select(index => model.Start(index, Math.Log(data.Failures / usage), random))
            .ToList();
        var best = starts
            .Select(start => TrustRegionNewton.Rough(cancellation).Maximise(rough, start))
            .Where(peak => !model.Family.IsBathtub || model.Family.Divergence(peak) is null)
            .Select(peak => peak.Point)
            .Concat(starts)
            .MaxBy(likelihood.ValueAt)!;
        var peak = TrustRegionNewton.Fine(cancellation).Maximise(likelihood, best);
        peak = TrustRegionNewton.Fine(cancellation).Maximise(likelihood, model.Folded(peak.Point), peak.Steps);
        peak = peak with { Point = model.Folded(peak.Point) };
        var reason = double.IsFinite(likelihood.ValueAt(peak.Point))
            ? model.Family.Divergence(peak)
            : FitAttempt.NoFiniteLikelihood;
        return reason is not null
            ? FitAttempt.Failed(model.Family.Kind, reason)
            : FitAttempt.Fitted(Describe(model, likelihood, peak, data, cancellation));
    }

    private static FittedModel Describe(
        HistoryModel model,
        HistoryLikelihood likelihood,
        LocalMaximum peak,
        DataSummary data,
        CancellationToken cancellation
    )
    {
        var exposure = model.ExposureTable;
        var point = peak.Point;
        var isInterior =
            !model.Family.IsAtLimit(point)
            && model.Bounds.Zip(point).All(pair => pair.Second > pair.First.Min && pair.Second < pair.First.Max);
        var uncertainty = new ConfidenceIntervals(likelihood, peak, isInterior);
        var states = model.StatesAt(point);
        var effects = model.EffectsAt(point);
        var scale = model.ScaleOf(states);
        var firstFailure = exposure
            .RiskIntervals.Where(interval => interval.EndsInFailure)
            .Min(interval => AsLife(exposure, states, interval).Upper);
        var residuals = ObservedCurve.Of(LifeSample.Of(likelihood.ResidualsAt(point)), isOfResiduals: true);

        // The likelihood of a repair's effect is far from symmetric, so its interval is worth the slower method.
        var ofEffects = exposure is { Sensors: [], RiskIntervals.Count: <= MaxSizeForProfiles }
            ? IntervalMethod.LikelihoodRatio
            : IntervalMethod.Wald;
        return new FittedModel(
            model.Family,
            scale,
            peak,
            model.LifetimeAt,
            uncertainty,
            IntervalMethod.Wald,
            cancellation
        )
        {
            LogLikelihood = likelihood.InUsersUnit(likelihood.ValueAt(point)),
            Lives = data.Lives,
            HazardShape = HazardShapes.Of(model.LifetimeAt(point)!, firstFailure, scale.Oldest),
            Evidence = () => new ShapeEvidence(likelihood.SpansAt(point)),
            Observed = residuals,
            Gap = residuals.GapTo(new ExponentialLifetime(1)),
            Actions =
            [
                .. exposure.EstimatedActions.Select(
                    (action, index) =>
                        new FittedAction(
                            action,
                            effects[action],
                            Effect(model.AgeFactorOf(index)),
                            Effect(model.HazardFactorOf(index))
                        )
                ),
            ],
            Sensors =
            [
                .. exposure.Sensors.Select(
                    (sensor, index) =>
                        new FittedSensor(
                            sensor.Name,
                            uncertainty.Of(model.CoefficientOf(index), IntervalMethod.Wald, cancellation)!,
                            sensor.Baseline
                        )
                ),
            ],
        };

        Estimate? Effect(Quantity? quantity) =>
            quantity is null ? null : uncertainty.Of(quantity, ofEffects, cancellation);
    }
}
