using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;
using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Search;

/// <summary>
/// Bounds how far a <see cref="HazardTangent"/> can overstate the hazard of a plan that is still of interest. The
/// overstatement is ln Σ qₖ e^(−Dₖ), where Dₖ is how far the plan's hazard at length k strays from its tangent. Dₖ adds
/// up over stages, so for any slope τ, |Dₖ| ≤ τ · (summed excess) + Σ max(|d| − τ · excess) over the stages. Less
/// excess means less overstatement, which in turn leaves less room for excess; the bound is where that settles. It is
/// tight unless choices differ widely in how they depend on the length.
/// </summary>
internal sealed class TangentErrorBound
{
    // Every step gives a valid allowance, so the refinement ends once a step gains less than half a percent.
    private const int MaxRefinements = 100;
    private const double SettledRatio = 0.995;

    // Each slope gives a valid bound and the least is taken, so more of them trade time for tightness. Those below 1
    // also bound the excess itself.
    private static readonly double[] Slopes =
    [
        0,
        0.25,
        0.5,
        0.7,
        0.85,
        0.95,
        0.995,
        .. Enumerable.Range(1, 26).Select(step => Math.Pow(2, step - 0.5)),
    ];

    private readonly HazardTangent tangent;
    private readonly double price;
    private readonly int nodes;
    private readonly SolveEffort effort;

    // For each slope, the most that D can be below 0 at each length, and then above.
    private readonly double[] intercepts;
    private (double Room, double Allowance) last = (double.NaN, 0);

    public TangentErrorBound(Relaxation relaxation, HazardTangent tangent, double price, SolveEffort effort)
    {
        this.tangent = tangent;
        this.price = price;
        nodes = tangent.Shares.Length;
        this.effort = effort;
        var knapsack = relaxation.Knapsack;
        var settled = relaxation.Knapsack.SettledHazards;
        var stray = new double[2 * nodes];
        var most = new double[Slopes.Length * 2 * nodes];
        intercepts = new double[most.Length];
        Stray([.. tangent.Tilts.Select((tilt, node) => tilt + settled[node])], stray);
        for (var index = 0; index < intercepts.Length; index++)
        {
            intercepts[index] = stray[index % stray.Length];
        }

        for (var stage = 0; stage < knapsack.Stages; stage++)
        {
            AddStage(relaxation, stage, stray, most);
        }
    }

    /// <param name="room">The room for excess if the tangent were exact.</param>
    public double Allowance(double room)
    {
        if (room == last.Room)
        {
            return last.Allowance;
        }

        var allowance = Overstatement(price > 0 ? MostExcess(room) : double.PositiveInfinity);
        var before = double.PositiveInfinity;
        for (
            var step = 0;
            step < MaxRefinements && price > 0 && allowance < SettledRatio * before && room + (price * allowance) >= 0;
            step++
        )
        {
            before = allowance;
            allowance = Math.Min(allowance, Overstatement(room + (price * allowance)));
        }

        last = (room, allowance);
        return allowance;
    }

    // e^(−d) − 1 + d, times the share, for the worse of d = −below and d = above.
    private static double SecondOrder(double logShare, double share, double below, double above) =>
        Math.Max(Remainder(logShare, share, -below), Remainder(logShare, share, above));

    private static double Remainder(double logShare, double share, double d) =>
        Math.Abs(d) < 1e-3 ? share * d * d * 0.501 : Math.Exp(logShare - d) - (share * (1 - d));

    private void Stray(ReadOnlySpan<double> hazards, double[] stray)
    {
        var mean = tangent.Weigh(hazards);
        for (var node = 0; node < nodes; node++)
        {
            var rounding = Relaxation.SumError * Math.Abs(hazards[node]);
            stray[node] = mean - hazards[node] + rounding;
            stray[nodes + node] = hazards[node] - mean + rounding;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStage(Relaxation relaxation, int stage, double[] stray, double[] most)
    {
        var knapsack = relaxation.Knapsack;
        var width = stray.Length;
        Stray(knapsack.Table.HazardsOf(knapsack.Source(relaxation.Base[stage])), stray);
        for (var slope = 0; slope < Slopes.Length; slope++)
        {
            stray.CopyTo(most, slope * width);
        }

        for (var choice = knapsack.Starts[stage]; choice < knapsack.Starts[stage + 1]; choice++)
        {
            Stray(knapsack.Table.HazardsOf(knapsack.Source(choice)), stray);
            var excess = price > 0 ? relaxation.Excess(stage, choice) / price : 0;
            var slope = 0;

            // A choice that is below the base at one slope is below it at all steeper ones.
            for (var matters = true; slope < (price > 0 ? Slopes.Length : 1) && matters; slope++)
            {
                matters = false;
                for (var index = 0; index < width; index++)
                {
                    var value = stray[index] - (Slopes[slope] * excess);
                    matters |= value > most[((Slopes.Length - 1) * width) + index];
                    most[(slope * width) + index] = double.MaxNative(most[(slope * width) + index], value);
                }
            }

            effort.Spend(1 + (slope * width / 8));
        }

        for (var index = 0; index < most.Length; index++)
        {
            intercepts[index] += most[index];
        }
    }

    // With one slope below 1 for all lengths, the overstatement is at most linear in the excess, which can be solved
    // for.
    private double MostExcess(double room)
    {
        var most = double.PositiveInfinity;
        for (var slope = 0; Slopes[slope] < 1; slope++)
        {
            var logSum = double.NegativeInfinity;
            for (var node = 0; node < nodes; node++)
            {
                logSum = Precision.LogSum(logSum, tangent.LogShares[node] + intercepts[(slope * 2 * nodes) + node]);
            }

            most = Math.Min(most, (room + (price * logSum)) / (1 - Slopes[slope]));
        }

        return Math.Max(0, most);
    }

    private double Overstatement(double excess)
    {
        effort.Spend(20 * nodes);
        var firstOrder = double.NegativeInfinity;
        var secondOrder = 0.0;
        for (var node = 0; node < nodes; node++)
        {
            var below = intercepts[node];
            var above = intercepts[nodes + node];
            for (var slope = 1; slope < Slopes.Length && double.IsFinite(excess); slope++)
            {
                var rise = Slopes[slope] * excess / price;
                below = Math.Min(below, intercepts[(slope * 2 * nodes) + node] + rise);
                above = Math.Min(above, intercepts[(slope * 2 * nodes) + nodes + node] + rise);
            }

            firstOrder = Precision.LogSum(firstOrder, tangent.LogShares[node] + below);
            secondOrder += SecondOrder(tangent.LogShares[node], tangent.Shares[node], below, above);
        }

        // Σ qₖ Dₖ is 0, so the terms of first order cancel.
        return Math.Max(0, Math.Min(firstOrder + 1e-15, LogSpace.LogOnePlus(secondOrder)));
    }
}
