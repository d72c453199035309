using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Fitting.Search;

namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>
/// The log-likelihood of histories: the log hazard rate at each failure, less all the hazard gathered. The rate at a
/// failure is that of the run which it ends, so a sample taken at the instant of failure does not explain it.
/// Derivatives in the sensors' coefficients are exact, which keeps the work nearly linear in their number.
/// </summary>
internal sealed class HistoryLikelihood(HistoryModel model, CancellationToken cancellation)
    : ObjectiveFunction(model.Bounds)
{
    private readonly ExposureTable exposure = model.ExposureTable;
    private readonly int[] failedRanges =
    [
        .. model
            .ExposureTable.RiskIntervals.Where(interval => interval.EndsInFailure)
            .Select(interval => interval.Range),
    ];

    public override Derivatives? DerivativesAt(double[] point, double value, double[] steps)
    {
        var (conditions, weights, atFailures) = ConditionsAt(point);
        var derivatives = Differences(
            probe => Total(BaselineAt(probe), weights, atFailures),
            point,
            value,
            steps,
            model.FirstSensor
        );
        if (derivatives is null || exposure.Sensors.Count == 0)
        {
            return derivatives;
        }

        var first = model.FirstSensor;
        var hazards = BaselineAt(point).Hazards;
        var changes = Enumerable
            .Range(0, first)
            .Select(coordinate => HazardChanges(point, coordinate, steps[coordinate]))
            .ToArray();
        for (var index = 0; index < conditions.Length; index++)
        {
            var interval = exposure.RiskIntervals[index];
            var scores = exposure.ScoresOf(index);
            var gathered = conditions[index] * hazards[interval.Range];
            for (var sensor = 0; sensor < scores.Length; sensor++)
            {
                derivatives.Gradient[first + sensor] += scores[sensor] * ((interval.EndsInFailure ? 1 : 0) - gathered);
                for (var other = 0; other <= first + sensor; other++)
                {
                    var change =
                        other < first
                            ? conditions[index] * changes[other][interval.Range]
                            : gathered * scores[other - first];
                    derivatives.Curvature[first + sensor, other] += scores[sensor] * change;
                    derivatives.Curvature[other, first + sensor] = derivatives.Curvature[first + sensor, other];
                }
            }
        }

        return derivatives.Curvature.Cast<double>().All(double.IsFinite) ? derivatives : null;
    }

    /// <summary>
    /// The hazard that each life gathered (its Cox–Snell residual). Under the true model these are exponential lives of
    /// mean 1.
    /// </summary>
    public LifeRecord[] ResidualsAt(double[] point)
    {
        var conditions = ConditionsAt(point).Conditions;
        var hazards = BaselineAt(point).Hazards;
        var lives = new List<LifeRecord>();
        var gathered = 0.0;
        foreach (var (index, interval) in exposure.RiskIntervals.Index())
        {
            gathered = (interval.StartsLife ? 0 : gathered) + (conditions[index] * hazards[interval.Range]);
            if (index + 1 == conditions.Length || exposure.RiskIntervals[index + 1].StartsLife)
            {
                lives.Add(interval.EndsInFailure ? LifeRecord.Failed(gathered) : LifeRecord.Survived(gathered));
            }
        }

        return [.. lives];
    }

    /// <summary>Each risk interval by effective age, weighed by the factors on its hazard.</summary>
    public List<AgeSpan> SpansAt(double[] point)
    {
        var conditions = ConditionsAt(point).Conditions;
        var states = model.StatesAt(point);
        return
        [
            .. exposure.RiskIntervals.Select(
                (interval, index) =>
                {
                    var (cycle, from, to) = exposure.Ranges[interval.Range];
                    var weight = conditions[index] * states[cycle].HazardFactor;
                    return new AgeSpan(
                        states[cycle].Age + from,
                        states[cycle].Age + to,
                        weight,
                        interval.EndsInFailure ? 1 : 0
                    );
                }
            ),
        ];
    }

    /// <summary>
    /// The log-likelihood in the unit that the usage came in. The objective is per the data's own unit.
    /// </summary>
    public double InUsersUnit(double value) => value - (failedRanges.Length * Math.Log(model.Unit));

    protected override double Evaluate(double[] point)
    {
        var (_, weights, atFailures) = ConditionsAt(point);
        return Total(BaselineAt(point), weights, atFailures);
    }

    private static double Total((double[] Hazards, double LogRates) baseline, double[] weights, double atFailures)
    {
        var total = baseline.LogRates + atFailures;
        for (var range = 0; range < weights.Length; range++)
        {
            total -= weights[range] * baseline.Hazards[range];
        }

        return total;
    }

    // The condition factor of each risk interval, their sum for each range, and the sum of their logs at the failures.
    private (double[] Conditions, double[] Weights, double AtFailures) ConditionsAt(double[] point)
    {
        var conditions = new double[exposure.RiskIntervals.Count];
        var weights = new double[exposure.Ranges.Count];
        var atFailures = 0.0;
        var coefficients = point.AsSpan(model.FirstSensor);
        for (var index = 0; index < conditions.Length; index++)
        {
            var scores = exposure.ScoresOf(index);
            var interval = exposure.RiskIntervals[index];
            var logCondition = exposure.RiskIntervals[index].LogStartCondition;
            for (var sensor = 0; sensor < scores.Length; sensor++)
            {
                logCondition += coefficients[sensor] * scores[sensor];
            }

            conditions[index] = Math.Exp(logCondition);
            weights[interval.Range] += conditions[index];
            atFailures += interval.EndsInFailure ? logCondition : 0;
        }

        return (conditions, weights, atFailures);
    }

    // The hazard over each range and the sum of the log rates at the failures, with the sensors at their baselines.
    private (double[] Hazards, double LogRates) BaselineAt(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        var hazards = new double[exposure.Ranges.Count];
        if (model.LifetimeAt(point) is not { } lifetime)
        {
            return (hazards, double.NegativeInfinity);
        }

        var states = model.StatesAt(point);
        for (var index = 0; index < hazards.Length; index++)
        {
            var (cycle, from, to) = exposure.Ranges[index];
            hazards[index] = states[cycle].HazardFactor * lifetime.HazardOver(states[cycle].Age + from, to - from);
        }

        var logRates = 0.0;
        foreach (var index in failedRanges)
        {
            var (cycle, _, to) = exposure.Ranges[index];
            logRates +=
                Math.Log(states[cycle].HazardFactor * model.Unit) + lifetime.LogHazardRate(states[cycle].Age + to);
        }

        return (hazards, logRates);
    }

    private double[] HazardChanges(double[] point, int coordinate, double step)
    {
        var above = point.ToArray();
        var below = point.ToArray();
        above[coordinate] = point[coordinate] + step;
        below[coordinate] = point[coordinate] - step;
        return [.. BaselineAt(above).Hazards.Zip(BaselineAt(below).Hazards, (up, down) => (up - down) / (2 * step))];
    }
}
