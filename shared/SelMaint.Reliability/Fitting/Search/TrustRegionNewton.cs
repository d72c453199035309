using MathNet.Numerics.LinearAlgebra;

namespace SelMaint.Reliability.Fitting.Search;

/// <summary>Where a search ended.</summary>
/// <param name="Derivatives">The derivatives there; null where they are not finite.</param>
/// <param name="Steps">The difference steps that suit this place.</param>
/// <param name="IsSettled">False if the search was still gaining when it had to stop.</param>
internal sealed record LocalMaximum(
    double[] Point,
    double Value,
    Derivatives? Derivatives,
    double[] Steps,
    bool IsSettled
);

/// <summary>Finds a local maximum of a smooth function of a few coordinates, inside bounds.</summary>
/// <remarks>
/// <para>
/// Method: Newton's method in a trust region, with coordinates held at a bound while the gradient points out of it.
/// Unlike a quasi-Newton search it converges in a few steps from a good start, which matters on large data, and it ends
/// with the curvature that confidence intervals need.
/// </para>
/// <para>
/// Limits: the maximum is the one nearest the start. Derivatives by differences cost evaluations by the square of the
/// number of coordinates.
/// </para>
/// </remarks>
/// <param name="Tolerance">The search has settled once a step promises less than this.</param>
internal sealed record TrustRegionNewton(double Tolerance, int MaxIterations, CancellationToken Cancellation)
{
    // The difference step until the curvature is known: about the fourth root of a double's precision.
    private const double FirstStep = 1e-4;

    // Coordinates are mostly logarithms, so this is already a factor of millions in one step.
    private const double MaxRadius = 16;

    // Keeps the step finite along an axis with no curvature.
    private const double MinDamping = 1e-8;

    // The radius grows after a step that gained more than the first share of what the model promised, and shrinks after
    // one that gained less than the second. These bear on the number of steps, not on what counts as settled.
    private const double GoodGain = 0.6;
    private const double PoorGain = 0.1;
    private const double RadiusGrowth = 2.5;
    private const double RadiusShrinkage = 3;

    /// <summary>Enough to rank the starts.</summary>
    public static TrustRegionNewton Rough(CancellationToken cancellation) => new(1e-3, 40, cancellation);

    /// <summary>For the estimate that is reported.</summary>
    public static TrustRegionNewton Fine(CancellationToken cancellation) => new(1e-9, 150, cancellation);

    public LocalMaximum Maximise(ObjectiveFunction objective, LocalMaximum from) =>
        Maximise(objective, from.Point, from.Steps);

    public LocalMaximum Maximise(ObjectiveFunction objective, double[] start, double[]? knownSteps = null)
    {
        var steps = knownSteps?.ToArray() ?? [.. start.Select(_ => FirstStep)];
        var point = Within(objective, start);
        var value = objective.ValueAt(point);
        var radius = 1.0;
        for (var iteration = 0; ; iteration++)
        {
            Cancellation.ThrowIfCancellationRequested();
            var derivatives = double.IsFinite(value) ? objective.DerivativesAt(point, value, steps) : null;
            if (derivatives is null || iteration == MaxIterations)
            {
                return new LocalMaximum(point, value, derivatives, steps, IsSettled: false);
            }

            var free = Enumerable
                .Range(0, point.Length)
                .Where(i => !IsHeld(objective.Bounds[i], point[i], derivatives.Gradient[i]));
            var model = new Quadratic(derivatives, [.. free]);
            var gained = 0.0;
            while (gained <= 0)
            {
                var (move, length, promised) = model.BestMove(radius);
                var next = Within(objective, [.. point.Zip(move, (from, by) => from + by)]);
                var nextValue = objective.ValueAt(next);
                gained = nextValue - value;
                if (gained > 0)
                {
                    point = next;
                    value = nextValue;
                }
                if (!(promised > Math.Max(Tolerance, 1e-11 * Math.Abs(value))))
                {
                    return new LocalMaximum(point, value, derivatives, steps, IsSettled: true);
                }

                radius =
                    gained > GoodGain * promised ? Math.Clamp(RadiusGrowth * length, radius, MaxRadius)
                    : gained > PoorGain * promised ? radius
                    : length / RadiusShrinkage;
            }
        }
    }

    private static bool IsHeld(CoordinateRange bound, double at, double gradient) =>
        (at <= bound.Min && gradient < 0) || (at >= bound.Max && gradient > 0);

    private static double[] Within(ObjectiveFunction objective, double[] point) =>
        [.. point.Zip(objective.Bounds, (at, bound) => Math.Clamp(at, bound.Min, bound.Max))];

    /// <summary>
    /// The objective's local model along its principal axes, in the coordinates that are free to move.
    /// </summary>
    private sealed class Quadratic
    {
        private readonly int dimension;
        private readonly int[] free;
        private readonly double[,] axes = new double[0, 0];
        private readonly double[] curvatures = [];
        private readonly double[] gradients = [];

        public Quadratic(Derivatives derivatives, int[] free)
        {
            dimension = derivatives.Gradient.Length;
            this.free = free;
            if (free.Length > 0)
            {
                var eigen = Matrix<double>
                    .Build.Dense(free.Length, free.Length, (i, j) => derivatives.Curvature[free[i], free[j]])
                    .Evd(Symmetricity.Symmetric);
                axes = eigen.EigenVectors.ToArray();
                curvatures = [.. eigen.EigenValues.Select(curvature => Math.Max(0, curvature.Real))];
                gradients =
                [
                    .. free.Select(
                        (_, axis) =>
                            free.Select((coordinate, row) => axes[row, axis] * derivatives.Gradient[coordinate]).Sum()
                    ),
                ];
            }
        }

        public (double[] Move, double Length, double Gain) BestMove(double radius)
        {
            var damping = MinDamping;
            for (var axis = 0; axis < free.Length; axis++)
            {
                damping = Math.Max(damping, (Math.Abs(gradients[axis]) / radius) - curvatures[axis]);
            }

            var move = new double[dimension];
            var squares = 0.0;
            var gain = 0.0;
            for (var axis = 0; axis < free.Length; axis++)
            {
                var along = gradients[axis] / (curvatures[axis] + damping);
                squares += along * along;
                gain += along * (gradients[axis] - (curvatures[axis] * along / 2));
                for (var row = 0; row < free.Length; row++)
                {
                    move[free[row]] += along * axes[row, axis];
                }
            }

            return (move, Math.Min(radius, Math.Sqrt(squares)), gain);
        }
    }
}
