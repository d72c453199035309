using System.Runtime.CompilerServices;

namespace SelMaint.Planning.Horizons;

/// <summary>Rising points between which a table is interpolated.</summary>
internal sealed class Axis
{
    // With this many bins to a point, a search seldom takes a second step.
    private const int BinsPerPoint = 8;

    private readonly int[] firstInBin;
    private readonly double binsPerUnit;

    public Axis(IEnumerable<double> points)
    {
        Points = [.. points.Distinct().Order()];
        firstInBin = new int[(BinsPerPoint * Points.Length) + 1];
        binsPerUnit = BinsPerPoint * Points.Length / (Points[^1] - Points[0]);
        var below = 0;
        for (var bin = 0; bin < firstInBin.Length; bin++)
        {
            while (below < Points.Length - 2 && Points[below + 1] <= Points[0] + (bin / binsPerUnit))
            {
                below++;
            }

            firstInBin[bin] = below;
        }
    }

    public double[] Points { get; }

    public int Count => Points.Length;

    /// <summary>
    /// The point at or below a value, and the share of the way to the next. Beyond the ends, the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Below, double Share) Locate(double value)
    {
        var points = Points;
        if (value <= points[0] || value >= points[^1])
        {
            return (value <= points[0] ? 0 : points.Length - 1, 0);
        }

        var below = firstInBin[(int)((value - points[0]) * binsPerUnit)];
        while (points[below + 1] <= value)
        {
            below++;
        }

        return (below, (value - points[below]) / (points[below + 1] - points[below]));
    }
}
