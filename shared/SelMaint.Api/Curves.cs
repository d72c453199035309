namespace SelMaint.Contracts.Api;

/// <summary>
/// One component's life, for drawing. Every usage is the asset's since registration, across any change of meter.
/// </summary>
/// <param name="Since">
/// Where the curve starts, if that is not the registration: older samples are dropped, or too many to replay.
/// </param>
/// <param name="Points">Evenly spaced, and just before and after each failure and maintenance.</param>
/// <param name="Forecast">
/// From now on under the present factors, until past the threshold. Empty while the component is failed.
/// </param>
/// <param name="UsagePerDay">The asset's rate of use over the 30 days before its last reading.</param>
/// <param name="ThresholdExpectedAt">
/// When the threshold will be reached at that rate, counted from the last reading.
/// </param>
public sealed record Curve(
    IReadOnlyList<CurvePoint> Points,
    IReadOnlyList<CurvePoint> Forecast,
    IReadOnlyList<CurveEvent> Events,
    IReadOnlyList<SensorCurve> Sensors,
    DateTimeOffset? Since = null,
    double? UsagePerDay = null,
    DateTimeOffset? ThresholdExpectedAt = null
);

/// <param name="HazardRate">
/// With the hazard and condition factors. Absent while the component is failed, and where it is infinite.
/// </param>
public sealed record CurvePoint(double Usage, double CycleReliability, double? HazardRate = null);

/// <param name="Action">Absent for a failure.</param>
public sealed record CurveEvent(double Usage, DateTimeOffset Time, double CycleReliability, string? Action = null);

/// <param name="Samples">The lowest and the highest between each two points, and the latest.</param>
public sealed record SensorCurve(string Sensor, IReadOnlyList<CurveSample> Samples);

public sealed record CurveSample(double Usage, DateTimeOffset Time, double Value);
