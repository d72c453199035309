using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// Over a random mission the system's hazard is −ln Σ pₖ e^(−Hₖ), where only each Hₖ adds up over stages. That is
/// concave, so its tangent at one plan, Σ qₖ Hₖ plus a constant, adds up too and never understates it (Jensen). q is
/// the chance of each length given that the plan survives.
/// </summary>
internal sealed class HazardTangent
{
    /// <param name="hazards">The plan's finite hazards at the lengths that count.</param>
    public HazardTangent(DurationQuadrature rule, ReadOnlySpan<double> hazards)
    {
        var average = rule.Average(hazards);
        Tilts = new double[hazards.Length];
        LogShares = new double[hazards.Length];
        Shares = new double[hazards.Length];

        // Hazards so large that their difference from the average has no digits left need the shares put right.
        var logSum = 0.0;
        for (var pass = 0; pass == 0 || (pass < 40 && Math.Abs(logSum) > 1e-13); pass++)
        {
            var correction = logSum;
            logSum = double.NegativeInfinity;
            for (var node = 0; node < hazards.Length; node++)
            {
                Tilts[node] = pass == 0 ? average - hazards[node] : Tilts[node] - correction;
                LogShares[node] = rule.LogWeights[node] + Tilts[node];
                Shares[node] = Math.Exp(LogShares[node]);
                logSum = Precision.LogSum(logSum, LogShares[node]);
            }
        }

        Constant = Weigh(Tilts);
    }

    /// <summary>ln(qₖ / pₖ).</summary>
    public double[] Tilts { get; }

    public double[] LogShares { get; }

    public double[] Shares { get; }

    public double Constant { get; }

    public double Weigh(ReadOnlySpan<double> hazards)
    {
        var sum = 0.0;
        for (var node = 0; node < Shares.Length; node++)
        {
            sum += Shares[node] * hazards[node];
        }

        return sum;
    }
}
