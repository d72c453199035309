using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

internal enum Measure
{
    Cost,
    Time,
    Hazard,
}

/// <summary>What a plan is judged by, or the limits on that.</summary>
internal readonly record struct Figures(double Cost, double Time, double Hazard)
{
    public double this[Measure measure] =>
        measure switch
        {
            Measure.Cost => Cost,
            Measure.Time => Time,
            _ => Hazard,
        };

    /// <summary>A difference too small to mean anything.</summary>
    public static double Noise(Measure measure, double value) =>
        Precision.Rounding * (measure == Measure.Hazard ? Precision.HazardScale(value) : value);

    /// <summary>How far below a value the best may lie for it to be called optimal.</summary>
    public static double Tolerance(Measure measure, double value) =>
        measure == Measure.Hazard ? Precision.HazardTolerance(value) : Precision.Optimality * value;

    public Figures With(Measure measure, double value) =>
        measure switch
        {
            Measure.Cost => this with { Cost = value },
            Measure.Time => this with { Time = value },
            _ => this with { Hazard = value },
        };

    public Figures Loosened() =>
        new(Cost + Noise(Measure.Cost, Cost), Time + Noise(Measure.Time, Time), Hazard + Noise(Measure.Hazard, Hazard));

    public bool IsWithin(Figures limits) =>
        Cost <= limits.Cost && Time <= limits.Time && Hazard <= limits.Hazard && double.IsFinite(Hazard);
}

/// <summary>What choices add up to, or a weight for each of those sums.</summary>
internal readonly record struct Totals(double Cost, double Load, double Hazard)
{
    public static Totals operator +(Totals one, Totals other) =>
        new(one.Cost + other.Cost, one.Load + other.Load, one.Hazard + other.Hazard);

    public static Totals operator -(Totals one, Totals other) =>
        new(one.Cost - other.Cost, one.Load - other.Load, one.Hazard - other.Hazard);

    public static Totals operator *(double factor, Totals totals) =>
        new(factor * totals.Cost, factor * totals.Load, factor * totals.Hazard);

    public static Totals Max(Totals one, Totals other) =>
        new(
            double.MaxNative(one.Cost, other.Cost),
            double.MaxNative(one.Load, other.Load),
            double.MaxNative(one.Hazard, other.Hazard)
        );

    public double Dot(Totals other) => (Cost * other.Cost) + (Load * other.Load) + (Hazard * other.Hazard);
}

/// <summary>
/// A linear function of a plan's totals that one of its figures is at least, or that has a cap of its own.
/// </summary>
/// <param name="Measure">The figure; null for the load, which must not pass <paramref name="Cap"/>.</param>
/// <param name="Step">What the function less its constant is always a multiple of, or 0.</param>
internal readonly record struct Row(Measure? Measure, Totals Weights, double Constant, double Step = 0, double Cap = 0)
{
    /// <summary>The most that the weighted totals may be.</summary>
    public double Ceiling(Figures limits) =>
        ((Measure is { } measure ? limits[measure] : Cap) - Constant, Step) switch
        {
            (var room, 0) => room,
            (var room, _) => Math.Floor(room / Step) * Step,
        };
}
