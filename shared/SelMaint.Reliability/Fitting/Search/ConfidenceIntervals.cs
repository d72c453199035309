using MathNet.Numerics.LinearAlgebra;

namespace SelMaint.Reliability.Fitting.Search;

/// <summary>
/// A quantity to estimate, on a scale where its error is nearly normal, with the way back to the scale that users know.
/// </summary>
internal sealed record Quantity(Func<double[], double> At, Func<double, double> Back)
{
    public CoordinateRange Range { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Quantity Positive(Func<double[], double> value) => new(point => Math.Log(value(point)), Math.Exp);
}

/// <summary>95 % confidence intervals for any function of the parameters, around a peak of the likelihood.</summary>
/// <remarks>
/// <para>
/// Method: Wald intervals come from the peak's curvature by the delta method. For a likelihood-ratio interval the
/// quantity is pulled away from its estimate by a penalty, whose maxima trace the profile likelihood, until that has
/// dropped by 1.92.
/// </para>
/// <para>
/// Limits: both are large-sample approximations. Likelihood-ratio intervals hold their level better on few data, and
/// cost about a hundred evaluations each. A peak that is flat, or on the edge of the model, has no intervals.
/// </para>
/// </remarks>
internal sealed class ConfidenceIntervals
{
    // The normal distribution's 97.5 % point.
    private const double Z = 1.959963984540054;

    // The pull can grow fourfold each time, so an end that is not passed by then is taken to be infinite.
    private const int MaxPulls = 14;

    // A standard error of this many e-foldings means that the likelihood is flat.
    private const double FlatError = 30;

    // From this close to Z, interpolation finds the end to more digits than an interval means.
    private const double RootAccuracy = 0.01;

    private readonly ObjectiveFunction objective;
    private readonly LocalMaximum peak;
    private readonly double bartlettFactor;
    private readonly Matrix<double>? covariance;

    /// <param name="isInterior">
    /// False for a peak on the edge of the model, where the theory of intervals does not hold.
    /// </param>
    /// <param name="bartlettFactor">
    /// By how much the likelihood ratio of so few data exceeds its large-sample distribution.
    /// </param>
    public ConfidenceIntervals(
        ObjectiveFunction objective,
        LocalMaximum peak,
        bool isInterior,
        double bartlettFactor = 1
    )
    {
        this.objective = objective;
        this.peak = peak;
        this.bartlettFactor = bartlettFactor;
        if (isInterior && peak is { IsSettled: true, Derivatives: { } derivatives })
        {
            var information = Matrix<double>.Build.DenseOfArray(derivatives.Curvature);
            var isCurved = information
                .Evd(Symmetricity.Symmetric)
                .EigenValues.All(curvature => curvature.Real > 1 / (FlatError * FlatError));
            covariance = isCurved ? information.Inverse() : null;
        }
    }

    /// <summary>For one-sided intervals: the point at which every quantity has its lower end.</summary>
    public double[]? LowerEnd { get; init; }

    /// <summary>Whether the data determine every parameter. If not, estimates have no intervals.</summary>
    public bool IsDetermined => covariance is not null || LowerEnd is not null;

    /// <summary>The estimate with its interval, or null if the quantity is not finite.</summary>
    public Estimate? Of(Quantity quantity, IntervalMethod method, CancellationToken cancellation)
    {
        var centre = quantity.At(peak.Point);
        if (Finite(quantity.Back(centre)) is not { } value)
        {
            return null;
        }

        if (LowerEnd is not null)
        {
            var lower = quantity.At(LowerEnd);
            return new Estimate(value, lower == centre ? null : Finite(quantity.Back(lower)), null);
        }

        var error = covariance is null ? double.NaN : StandardError(quantity, covariance);
        if (!(error > 0 && double.IsFinite(error)))
        {
            return new Estimate(value, null, null);
        }

        var one = End(-1);
        var other = End(1);
        return quantity.Back(centre + 1) >= quantity.Back(centre - 1)
            ? new Estimate(value, one, other)
            : new Estimate(value, other, one);

        double? End(int side)
        {
            var distance =
                method == IntervalMethod.Wald
                    ? Z * error
                    : ProfileDistance(quantity, centre, Math.Min(error, 1), side, cancellation);
            return Finite(
                quantity.Back(Math.Clamp(centre + (side * distance), quantity.Range.Min, quantity.Range.Max))
            );
        }
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private double StandardError(Quantity quantity, Matrix<double> spread)
    {
        var gradient = Vector<double>.Build.Dense(peak.Point.Length, i =>
        {
            var above = peak.Point.ToArray();
            var below = peak.Point.ToArray();
            above[i] += peak.Steps[i];
            below[i] -= peak.Steps[i];
            return (quantity.At(above) - quantity.At(below)) / (2 * peak.Steps[i]);
        });
        return Math.Sqrt(gradient * (spread * gradient));
    }

    // The root of twice the drop is nearly linear in the pull, so the secant method needs few steps.
    private double ProfileDistance(
        Quantity quantity,
        double centre,
        double error,
        int side,
        CancellationToken cancellation
    )
    {
        var room = side < 0 ? centre - quantity.Range.Min : quantity.Range.Max - centre;
        var optimiser = new TrustRegionNewton(1e-4, 30, cancellation);
        var inside = (Pull: 0.0, Root: 0.0, Distance: 0.0, LocalMaximum: peak);
        var outside = (Pull: double.PositiveInfinity, Root: 0.0);
        var pull = Math.Min(room, 1.1 * Z * error);
        for (var count = 0; count < MaxPulls; count++)
        {
            var target = centre + (side * pull);
            var give = Math.Max(error / 3, pull / 10);
            var pulled = ObjectiveFunction.Of(objective.Bounds, point =>
                objective.ValueAt(point) - (Math.Pow((quantity.At(point) - target) / give, 2) / 2)
            );
            var reached = optimiser.Maximise(pulled, inside.LocalMaximum);
            var root = Math.Sqrt(2 * Math.Max(0, peak.Value - objective.ValueAt(reached.Point)) / bartlettFactor);
            var distance = side * (quantity.At(reached.Point) - centre);
            if (Math.Abs(root - Z) < RootAccuracy)
            {
                return inside.Distance + ((distance - inside.Distance) * (Z - inside.Root) / (root - inside.Root));
            }

            if (root < Z && pull >= room)
            {
                return room;
            }

            var last = inside;
            if (root < Z)
            {
                inside = (pull, root, distance, reached);
            }
            else
            {
                outside = (pull, root);
            }

            if (double.IsFinite(outside.Pull))
            {
                var share = Math.Clamp((Z - inside.Root) / (outside.Root - inside.Root), 0.05, 0.95);
                pull = inside.Pull + ((outside.Pull - inside.Pull) * share);
            }
            else
            {
                var extrapolated = pull + ((pull - last.Pull) * (Z - root) / Math.Max(root - last.Root, 1e-9));
                pull = Math.Min(Math.Min(room, 4 * pull), extrapolated);
            }
        }

        return double.IsFinite(outside.Pull) ? pull : double.PositiveInfinity;
    }
}
