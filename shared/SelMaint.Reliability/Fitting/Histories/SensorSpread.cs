namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>
/// Where a sensor's samples lie. The search works in standard deviations, so that it is indifferent to the sensor's
/// unit.
/// </summary>
internal sealed record SensorSpread(string Name, double Baseline, double Deviation)
{
    // Further out, the lifetime at the baseline would be an extrapolation that the data hardly determine.
    private const double FurthestBaseline = 3;

    /// <summary>The spread of each of these sensors that ever changes.</summary>
    public static List<SensorSpread> Of(
        IEnumerable<History> histories,
        IReadOnlyList<string> sensors,
        IReadOnlyDictionary<string, double> baselines
    )
    {
        var samples = sensors.Distinct().ToDictionary(sensor => sensor, _ => new List<double>());
        var events = histories.SelectMany(history => history.Events);
        foreach (var step in events.Where(step => step.Kind == HistoryEventKind.Sample))
        {
            samples.GetValueOrDefault(step.Name)?.Add(step.Value);
        }

        return
        [
            .. from sensor in sensors.Distinct()
            let values = samples[sensor]
            where values.Exists(value => value != values[0])
            let mean = values.Average()
            let deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)))
            where double.IsNormal(deviation)
            let given = baselines.GetValueOrDefault(sensor, mean)
            select new SensorSpread(
                sensor,
                Math.Abs(given - mean) <= FurthestBaseline * deviation ? given : mean,
                deviation
            ),
        ];
    }

    public double Score(double value) => (value - Baseline) / Deviation;
}
