using MathNet.Numerics.LinearAlgebra;

namespace SelMaint.Reliability.Numerics;

/// <summary>One value of a discrete distribution.</summary>
internal readonly record struct Mass(double At, double Chance);

/// <summary>
/// Replaces a discrete distribution by one of n points that has the same first 2n − 1 moments, so that the mean of any
/// smooth function is nearly the same over both. This is Golub and Welsch's method: Lanczos's recurrence gives a
/// tridiagonal matrix, whose eigenvalues are the points.
/// </summary>
internal static class GaussRule
{
    // A spread below this share of the values is rounding, and further points would describe only that.
    private const double NoSpread = 1e-10;

    /// <returns>At most <paramref name="points"/> masses, whose chances add up to 1.</returns>
    public static Mass[] Of(IReadOnlyList<Mass> masses, int points)
    {
        var total = masses.Sum(mass => mass.Chance);
        var least = masses.Min(mass => mass.At);
        var most = masses.Max(mass => mass.At);
        if (least == most)
        {
            return [new Mass(least, 1)];
        }

        var scale = Math.Max(-least, most);
        var recurrence = Recurrence(
            [.. masses.Select(mass => mass.At / scale)],
            [.. masses.Select(mass => Math.Sqrt(mass.Chance / total))],
            points
        );
        var solved = recurrence.Evd(Symmetricity.Symmetric);
        var rule = new Mass[recurrence.RowCount];
        for (var point = 0; point < rule.Length; point++)
        {
            var amplitude = solved.EigenVectors[0, point];
            rule[point] = new Mass(
                Math.Clamp(scale * solved.EigenValues[point].Real, least, most),
                amplitude * amplitude
            );
        }

        return rule;
    }

    /// <param name="current">The roots of the chances. It is used up.</param>
    private static Matrix<double> Recurrence(double[] values, double[] current, int points)
    {
        var matrix = Matrix<double>.Build.Dense(points, points);
        var previous = new double[values.Length];
        var link = 0.0;
        for (var row = 0; ; row++)
        {
            var centre = 0.0;
            for (var index = 0; index < values.Length; index++)
            {
                centre += values[index] * current[index] * current[index];
            }

            matrix[row, row] = centre;
            var squares = 0.0;
            var next = previous;
            for (var index = 0; index < values.Length; index++)
            {
                next[index] = ((values[index] - centre) * current[index]) - (link * previous[index]);
                squares += next[index] * next[index];
            }

            link = Math.Sqrt(squares);
            if (row + 1 == points || link < NoSpread)
            {
                return matrix.SubMatrix(0, row + 1, 0, row + 1);
            }

            matrix[row, row + 1] = link;
            matrix[row + 1, row] = link;
            for (var index = 0; index < values.Length; index++)
            {
                next[index] /= link;
            }

            previous = current;
            current = next;
        }
    }
}
