namespace SelMaint.Planning.Model;

/// <summary>
/// A few weighted points that stand for many: they give the same mean to every polynomial up to degree 2n − 1. The
/// recurrence of the orthogonal polynomials comes from Stieltjes' procedure, and the points are the roots of the last,
/// found by Sturm bisection.
/// </summary>
internal static class GaussRule
{
    /// <param name="weights">Of the many points; they add up to 1, and so do those that are returned.</param>
    public static (double[] Points, double[] Weights) Condense(double[] points, double[] weights, int order)
    {
        var centre = (points[0] + points[^1]) / 2;
        var radius = (points[^1] - points[0]) / 2;
        var (diagonal, beside) = Recurrence(
            Array.ConvertAll(points, point => radius > 0 ? (point - centre) / radius : 0),
            weights,
            order
        );
        var nodes = new double[diagonal.Length];
        var shares = new double[diagonal.Length];
        for (var node = 0; node < nodes.Length; node++)
        {
            var root = Root(diagonal, beside, node);
            var before = 0.0;
            var value = 1.0;
            var squares = 1.0;
            for (var degree = 1; degree < diagonal.Length; degree++)
            {
                var next = (((root - diagonal[degree - 1]) * value) - (beside[degree - 1] * before)) / beside[degree];
                before = value;
                value = next;
                squares += value * value;
            }

            nodes[node] = Math.Clamp(centre + (radius * root), points[0], points[^1]);
            shares[node] = 1 / squares;
        }

        var total = shares.Sum();
        return (nodes, Array.ConvertAll(shares, share => share / total));
    }

    private static (double[] Diagonal, double[] Beside) Recurrence(double[] points, double[] weights, int order)
    {
        var diagonal = new double[order];
        var beside = new double[order + 1];
        var before = new double[points.Length];
        var current = Array.ConvertAll(weights, Math.Sqrt);
        for (var degree = 0; degree < order; degree++)
        {
            var squares = 0.0;
            for (var i = 0; i < points.Length; i++)
            {
                diagonal[degree] += points[i] * current[i] * current[i];
            }

            for (var i = 0; i < points.Length; i++)
            {
                before[i] = ((points[i] - diagonal[degree]) * current[i]) - (beside[degree] * before[i]);
                squares += before[i] * before[i];
            }

            // The points so far already carry all the weight that a double can tell.
            if (squares < 1e-14)
            {
                return (diagonal[..(degree + 1)], beside);
            }

            beside[degree + 1] = Math.Sqrt(squares);
            for (var i = 0; i < points.Length; i++)
            {
                var next = before[i] / beside[degree + 1];
                before[i] = current[i];
                current[i] = next;
            }
        }

        return (diagonal, beside);
    }

    private static double Root(double[] diagonal, double[] beside, int rank)
    {
        var low = -1.0;
        var high = 1.0;
        while (high - low > 4e-16)
        {
            var middle = (low + high) / 2;
            var pivot = 1.0;
            var rootsBelow = 0;
            for (var i = 0; i < diagonal.Length; i++)
            {
                pivot = diagonal[i] - middle - (beside[i] * beside[i] / pivot);
                rootsBelow += pivot < 0 ? 1 : 0;
            }

            if (rootsBelow > rank)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return (low + high) / 2;
    }
}
