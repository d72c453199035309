using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Onboarding.Reading;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Onboarding.Drafting;

/// <summary>
/// Finds the sensors that tell of a type's failures. All are fitted together, and those whose effect stands clear of
/// chance are fitted again alone.
/// </summary>
internal static class SensorChoice
{
    // The usual rule for proportional hazards.
    private const int FailuresPerSensor = 10;

    // The chance that a type gets any sensor that tells nothing.
    private const double FalseChoice = 0.01;
    private const double ErrorsInInterval = 2 * 1.96;

    // In interquartile ranges from the median: far beyond any excursion before a failure, and short of a -9999.
    private const double ValidWithin = 25;

    private static readonly Dictionary<string, MaintenanceEffect> Effects = new()
    {
        [FleetRecord.Replace] = new MaintenanceEffect { Renews = true },
        [FleetRecord.Repair] = new MaintenanceEffect(),
    };

    public static List<Covariate> WithRanges(IEnumerable<Sample> samples)
    {
        var sensors = samples
            .GroupBy(sample => sample.Sensor, sample => sample.Value, StringComparer.OrdinalIgnoreCase)
            .OrderBy(values => values.Key, StringComparer.Ordinal)
            .Select(values => WithRange(values.Key, [.. values.Order()]))
            .ToList();
        return sensors.Count <= HistoryFitter.MaxSensors
            ? sensors
            : throw new InputException("--sensors", $"may name {HistoryFitter.MaxSensors}, but names {sensors.Count}");
    }

    /// <returns>The type as it was, with the reason, if no sensor improves on its age.</returns>
    public static (ComponentType Type, string Remark) Weigh(
        ComponentType byAge,
        ObservedLives observed,
        List<Covariate> sensors,
        OnboardingOptions options,
        CancellationToken cancellation
    )
    {
        var failures = observed.Histories.Sum(history => history.Events.Count(step => step == HistoryEvent.Failure));
        if (failures < FailuresPerSensor * sensors.Count)
        {
            return (byAge, $"Too few failures with samples to try the sensors: each needs {FailuresPerSensor}.");
        }

        var threshold = Normal.InvCDF(0, 1, 1 - (FalseChoice / 2 / sensors.Count));
        var all = Fit([.. sensors.Select(sensor => sensor.Sensor)]);
        var telling = all?.Sensors.Where(sensor => ErrorsFromZero(sensor.Coefficient) > threshold).ToList() ?? [];
        if (telling.Count == 0 || Fit(telling.ConvertAll(sensor => sensor.Sensor)) is not { } fit)
        {
            return (byAge, "No sensor was shown to tell of its failures.");
        }

        var covariates =
            from fitted in fit.Sensors
            join sensor in sensors on fitted.Sensor equals sensor.Sensor
            select sensor with
            {
                Coefficient = fitted.Coefficient.Value,
                Baseline = fitted.Baseline,
            };
        var names = string.Join(", ", fit.Sensors.Select(sensor => sensor.Sensor));
        return (
            byAge with
            {
                Lifetime = fit.Lifetime,
                Covariates = [.. covariates],
            },
            $"Its hazard follows {names}. The lifetime holds while the readings are at their means."
        );

        FittedModel? Fit(List<string> names)
        {
            var asked = LifetimeChoice.Among(options) with { Sensors = names, KnownEffects = Effects };
            return LifetimeChoice.Simplest(HistoryFitter.Fit(observed.Histories, asked, cancellation));
        }
    }

    private static double? ErrorsFromZero(Estimate estimate) =>
        Math.Abs(estimate.Value) / ((estimate.Upper - estimate.Lower) / ErrorsInInterval);

    private static Covariate WithRange(string sensor, double[] sorted)
    {
        var median = SortedArrayStatistics.Median(sorted);
        var reach = ValidWithin * SortedArrayStatistics.InterquartileRange(sorted);
        var hasRange = reach > 0 && double.IsFinite(Math.Abs(median) + reach);
        return new Covariate(sensor, 0, median)
        {
            Min = hasRange ? median - reach : null,
            Max = hasRange ? median + reach : null,
        };
    }
}
