using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

internal enum Measure
{
    Cost,
    Time,
    Hazard,

    /// <summary>The number of counted alerts that a plan defers.</summary>
    Deferred,

    /// <summary>The cost plus the hazard at <see cref="Stages.SearchSpace.HazardPrice"/>.</summary>
    PricedCost,
}

/// <summary>What a plan is judged by, or the limits on that.</summary>
internal readonly record struct Figures(double Cost, double Time, double Hazard, double Deferred)
{
    // Several such searches make one proof, which must keep some of the tolerance for itself.
    private const double ShareOfToleranceWhenPriced = 0.4;

    /// <summary>Only a limit, since a plan's changes with the price.</summary>
    public double PricedCost { get; init; } = double.PositiveInfinity;

    public double this[Measure measure] =>
        measure switch
        {
            Measure.Cost => Cost,
            Measure.Time => Time,
            Measure.Hazard => Hazard,
            Measure.Deferred => Deferred,
            _ => PricedCost,
        };

    /// <summary>A difference too small to mean anything.</summary>
    public static double Noise(Measure measure, double value) =>
        Precision.Rounding * (measure == Measure.Hazard ? Precision.HazardScale(value) : value);

    /// <summary>How far below a value the best may lie for it to be called optimal.</summary>
    public static double Tolerance(Measure measure, double value) =>
        measure switch
        {
            Measure.Hazard => Precision.HazardTolerance(value),
            Measure.PricedCost => ShareOfToleranceWhenPriced * Precision.Optimality * value,
            _ => Precision.Optimality * value,
        };

    public Figures With(Measure measure, double value) =>
        measure switch
        {
            Measure.Cost => this with { Cost = value },
            Measure.Time => this with { Time = value },
            Measure.Hazard => this with { Hazard = value },
            Measure.Deferred => this with { Deferred = value },
            _ => this with { PricedCost = value },
        };

    public Figures Loosened() =>
        new(
            Cost + Noise(Measure.Cost, Cost),
            Time + Noise(Measure.Time, Time),
            Hazard + Noise(Measure.Hazard, Hazard),
            Deferred
        );

    public bool IsWithin(Figures limits) =>
        Cost <= limits.Cost
        && Time <= limits.Time
        && Hazard <= limits.Hazard
        && Deferred <= limits.Deferred
        && double.IsFinite(Hazard);
}

/// <summary>What choices add up to, or a weight for each of those sums.</summary>
internal readonly record struct Totals(double Cost, double Load, double Hazard, double Deferred = 0)
{
    public static Totals operator +(Totals one, Totals other) =>
        new(one.Cost + other.Cost, one.Load + other.Load, one.Hazard + other.Hazard, one.Deferred + other.Deferred);

    public static Totals operator -(Totals one, Totals other) =>
        new(one.Cost - other.Cost, one.Load - other.Load, one.Hazard - other.Hazard, one.Deferred - other.Deferred);

    public static Totals operator *(double factor, Totals totals) =>
        new(factor * totals.Cost, factor * totals.Load, factor * totals.Hazard, factor * totals.Deferred);

    public static Totals Max(Totals one, Totals other) =>
        new(
            double.MaxNative(one.Cost, other.Cost),
            double.MaxNative(one.Load, other.Load),
            double.MaxNative(one.Hazard, other.Hazard),
            double.MaxNative(one.Deferred, other.Deferred)
        );

    public double Dot(Totals other) =>
        (Cost * other.Cost) + (Load * other.Load) + (Hazard * other.Hazard) + (Deferred * other.Deferred);

    /// <summary>The size of a change under these weights, in which a rise and a fall do not cancel.</summary>
    public double SizeOf(Totals change) =>
        Math.Abs(Cost * change.Cost)
        + Math.Abs(Load * change.Load)
        + Math.Abs(Hazard * change.Hazard)
        + Math.Abs(Deferred * change.Deferred);
}

/// <summary>
/// A linear function of a plan's totals that one of its figures is at least, or that has a cap of its own.
/// </summary>
/// <param name="Measure">The figure; null for the load, which must not pass <paramref name="Cap"/>.</param>
/// <param name="Step">What the function less its constant is always a multiple of, or 0.</param>
internal readonly record struct Row(Measure? Measure, Totals Weights, double Constant, double Step = 0, double Cap = 0)
{
    public bool WeighsHazard => Measure is Search.Measure.Hazard or Search.Measure.PricedCost;

    /// <summary>The row where the summed hazards fall short of a plan's by this much.</summary>
    public Row WithHazardAdded(double hazard) =>
        WeighsHazard ? this with { Constant = Constant + OfHazard(hazard) } : this;

    /// <summary>What an amount of hazard, which may be infinite, counts in this row.</summary>
    public double OfHazard(double hazard) => Weights.Hazard > 0 ? Weights.Hazard * hazard : 0;

    /// <summary>The most that the weighted totals may be.</summary>
    public double Ceiling(Figures limits)
    {
        var room = (Measure is { } measure ? limits[measure] : Cap) - Constant;
        return Step == 0 ? room : Math.Floor(room / Step) * Step;
    }
}
