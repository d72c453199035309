using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>
/// A structure as a list of nodes, each of which decides one pivot and goes on to an earlier node for each case. Nodes
/// 0 and 1 are "works" and "fails", and the last is the whole.
/// </summary>
/// <param name="pivots">For each node from 2 on.</param>
/// <param name="cases">For each of those nodes in turn, as many as its pivot has cases.</param>
internal sealed class CaseDiagram(int[] pivots, int[] cases)
{
    // Far enough above the least double for no term that matters to have been rounded away.
    private const double LeastChance = 1e-250;

    private readonly double[] values = new double[2 + pivots.Length];

    public int Size => cases.Length;

    /// <param name="logShares">For each pivot, the log probability of each of its cases.</param>
    public double Hazard(double[][] logShares)
    {
        // Only what is never subtracted keeps its digits, so the smaller of the two chances is summed.
        var shares = Array.ConvertAll(logShares, own => Array.ConvertAll(own, Math.Exp));
        var failure = ChanceOf(ending: 1, shares);
        if (failure < 0.9)
        {
            return Precision.Hazard(failure);
        }

        var success = ChanceOf(ending: 0, shares);
        return success > LeastChance ? -Math.Log(success) : -LogSuccess(logShares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChanceOf(int ending, double[][] shares)
    {
        values[ending] = 1;
        values[1 - ending] = 0;
        var next = 0;
        for (var node = 0; node < pivots.Length; node++)
        {
            var sum = 0.0;
            foreach (var share in shares[pivots[node]])
            {
                sum += share * values[cases[next++]];
            }

            values[2 + node] = sum;
        }

        return values[^1];
    }

    private double LogSuccess(double[][] logShares)
    {
        values[0] = 0;
        values[1] = double.NegativeInfinity;
        var next = 0;
        for (var node = 0; node < pivots.Length; node++)
        {
            var sum = double.NegativeInfinity;
            foreach (var logShare in logShares[pivots[node]])
            {
                sum = Precision.LogSum(sum, logShare + values[cases[next++]]);
            }

            values[2 + node] = sum;
        }

        return values[^1];
    }
}
