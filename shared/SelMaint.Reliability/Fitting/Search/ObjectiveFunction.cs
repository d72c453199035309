namespace SelMaint.Reliability.Fitting.Search;

internal readonly record struct CoordinateRange(double Min, double Max);

/// <param name="Curvature">Minus the Hessian: for a log-likelihood, the observed information.</param>
internal sealed record Derivatives(double[] Gradient, double[,] Curvature);

/// <summary>
/// A log-likelihood or its like, over coordinates in which a change of 1 is large. It must be defined a little past its
/// bounds.
/// </summary>
internal abstract class ObjectiveFunction(IReadOnlyList<CoordinateRange> bounds)
{
    // A smaller step would be lost in the rounding of a coordinate, and a larger one would no longer be local.
    private const double MinStep = 1e-10;
    private const double MaxStep = 1e-2;

    public IReadOnlyList<CoordinateRange> Bounds => bounds;

    public static ObjectiveFunction Of(IReadOnlyList<CoordinateRange> bounds, Func<double[], double> function) =>
        new Plain(bounds, function);

    /// <summary>Minus infinity wherever the function is not finite.</summary>
    public double ValueAt(double[] point)
    {
        var value = Evaluate(point);
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    /// <summary>
    /// The derivatives, or null where they are not finite. <paramref name="steps"/> are tuned for the next call.
    /// </summary>
    public virtual Derivatives? DerivativesAt(double[] point, double value, double[] steps) =>
        Differences(ValueAt, point, value, steps, point.Length);

    protected abstract double Evaluate(double[] point);

    /// <summary>
    /// Central differences in the first <paramref name="count"/> coordinates. Curvatures differ by many orders of
    /// magnitude, so each coordinate has its own step: the one that bends the value well clear of rounding, and no
    /// more.
    /// </summary>
    protected static Derivatives? Differences(
        Func<double[], double> valueAt,
        double[] point,
        double value,
        double[] steps,
        int count
    )
    {
        var derivatives = new Derivatives(new double[point.Length], new double[point.Length, point.Length]);
        var wantedBend = Math.Max(2e-7, 1e-9 * Math.Abs(value));
        var bends = new double[count];
        for (var i = 0; i < count; i++)
        {
            var (up, down) = Probe(i, i);
            while (!(Math.Abs((2 * value) - up - down) < 10_000 * wantedBend) && steps[i] > MinStep)
            {
                steps[i] /= 10;
                (up, down) = Probe(i, i);
            }

            bends[i] = (2 * value) - up - down;
            derivatives.Gradient[i] = (up - down) / (2 * steps[i]);
            derivatives.Curvature[i, i] = bends[i] / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
            {
                (up, down) = Probe(i, j);
                derivatives.Curvature[i, j] =
                    ((2 * value) - up - down - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
                derivatives.Curvature[j, i] = derivatives.Curvature[i, j];
            }
        }

        if (!derivatives.Curvature.Cast<double>().All(double.IsFinite))
        {
            return null;
        }

        for (var i = 0; i < count; i++)
        {
            steps[i] = Math.Clamp(Math.Sqrt(wantedBend / Math.Abs(derivatives.Curvature[i, i])), MinStep, MaxStep);
        }

        return derivatives;

        (double Up, double Down) Probe(int i, int j)
        {
            var above = (double[])point.Clone();
            var below = (double[])point.Clone();
            above[i] = point[i] + steps[i];
            above[j] = point[j] + steps[j];
            below[i] = point[i] - steps[i];
            below[j] = point[j] - steps[j];
            return (valueAt(above), valueAt(below));
        }
    }

    private sealed class Plain(IReadOnlyList<CoordinateRange> bounds, Func<double[], double> function)
        : ObjectiveFunction(bounds)
    {
        protected override double Evaluate(double[] point) => function(point);
    }
}
