using SelMaint.Reliability.Fitting.Families;
using SelMaint.Reliability.Fitting.Search;
using SelMaint.Reliability.Lifetimes;
using SelMaint.Reliability.Maintenance;

namespace SelMaint.Reliability.Fitting.Histories;

/// <summary>
/// One model of some histories, and the layout of its coordinates: the family's; an angle for each action, whose
/// squared sine is the age factor, so that 0 and 1 are ordinary values; the log of each hazard factor; and a
/// coefficient for each sensor's score.
/// </summary>
internal sealed class HistoryModel
{
    private readonly AgeReduction reduces;
    private readonly int angles;
    private readonly int hazardFactors;
    private readonly double maxAgeFactor;

    public HistoryModel(ExposureTable exposure, Family family, double unit, AgeReduction reduces, bool hasHazardFactors)
    {
        ExposureTable = exposure;
        Family = family;
        Unit = unit;
        this.reduces = reduces;
        angles = family.Kind == LifetimeFamily.Exponential ? 0 : exposure.EstimatedActions.Count;
        hazardFactors = hasHazardFactors ? exposure.EstimatedActions.Count : 0;

        // Estimated actions are taken to reset the sensors, which the fleet does only for an age factor below 1.
        maxAgeFactor = exposure.Sensors.Count > 0 ? 1 - 1e-6 : 1;
        Bounds =
        [
            .. family.Bounds,
            .. Enumerable.Repeat(new CoordinateRange(double.NegativeInfinity, double.PositiveInfinity), angles),
            .. Enumerable.Repeat(new CoordinateRange(-10, 10), hazardFactors),
            .. Enumerable.Repeat(new CoordinateRange(-100, 100), exposure.Sensors.Count),
        ];
    }

    public ExposureTable ExposureTable { get; }

    public Family Family { get; }

    public double Unit { get; }

    public IReadOnlyList<CoordinateRange> Bounds { get; }

    public int FirstSensor => Family.Dimension + angles + hazardFactors;

    public int StartCount => angles > 0 ? Family.StartCount + 1 : Family.StartCount;

    public HistoryModel On(ExposureTable other) => new(other, Family, Unit, reduces, hazardFactors > 0);

    public double[] Start(int index, double logRate, Random random) =>
        [
            .. Family.Start(index, logRate, random),
            .. Enumerable.Range(0, angles).Select(_ => 0.15 + (1.25 * (index + random.NextDouble()) / StartCount)),
            .. new double[hazardFactors + ExposureTable.Sensors.Count],
        ];

    /// <summary>The same model with every angle from 0 to π/2, and exactly at an end that it all but reached.</summary>
    public double[] Folded(double[] point) =>
        [.. point.Select((at, i) => i >= Family.Dimension && i < Family.Dimension + angles ? FoldedAngle(at) : at)];

    public Dictionary<string, MaintenanceEffect> EffectsAt(double[] point) =>
        ExposureTable
            .EstimatedActions.Index()
            .ToDictionary(
                action => action.Item,
                action => new MaintenanceEffect
                {
                    AgeFactor =
                    [
                        angles > 0
                            ? Math.Min(maxAgeFactor, AgeFactor(point[Family.Dimension + action.Index]))
                            : maxAgeFactor,
                    ],
                    HazardFactor = [hazardFactors > 0 ? Math.Exp(point[Family.Dimension + angles + action.Index]) : 1],
                    Reduces = reduces,
                }
            );

    public ComponentState[] StatesAt(double[] point) => ExposureTable.CycleStarts(EffectsAt(point));

    public AgeScale ScaleOf(ComponentState[] states) =>
        new(Unit, ExposureTable.Ranges.Max(range => states[range.Cycle].Age + range.To));

    /// <summary>Only a finite support depends on the ages that the actions leave.</summary>
    public Lifetime? LifetimeAt(double[] point) =>
        Family.At(point, Family is JiangFamily ? ScaleOf(StatesAt(point)) : new AgeScale(Unit, Unit));

    public Quantity? AgeFactorOf(int action) =>
        angles == 0
            ? null
            : new Quantity(
                point => point[Family.Dimension + action],
                angle => AgeFactor(Math.Clamp(angle, 0, Math.PI / 2))
            )
            {
                Range = new(0, Math.PI / 2),
            };

    public Quantity? HazardFactorOf(int action) =>
        hazardFactors == 0 ? null : new Quantity(point => point[Family.Dimension + angles + action], Math.Exp);

    public Quantity CoefficientOf(int sensor) =>
        new(point => point[FirstSensor + sensor], perScore => perScore / ExposureTable.Sensors[sensor].Deviation);

    private static double FoldedAngle(double angle) =>
        Math.Asin(
            Math.Sqrt(
                AgeFactor(angle) switch
                {
                    < 1e-10 => 0,
                    > 1 - 1e-10 => 1,
                    var between => between,
                }
            )
        );

    private static double AgeFactor(double angle) => Math.Pow(Math.Sin(angle), 2);
}
