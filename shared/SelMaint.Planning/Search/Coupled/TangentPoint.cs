using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search.Coupled;

/// <summary>Where a <see cref="JensenBound"/> touches. Any point gives a valid bound.</summary>
/// <param name="LogRisks">For each length of the mission and each unit, the logarithm of its chance of failing.</param>
internal sealed record TangentPoint(double[][] LogRisks)
{
    public static double HazardAt(double logRisk) => Precision.Hazard(Math.Min(1, Math.Exp(logRisk)));

    /// <summary>Below every range, so that the nearest point has every unit at its best.</summary>
    public static TangentPoint AtLeast(UnitRanges[] ranges) => Of(ranges, (_, _) => double.NegativeInfinity);

    public static TangentPoint InTheMiddle(UnitRanges[] ranges) =>
        Of(ranges, (of, unit) => (LogRisk(of.Least(unit)) + LogRisk(of.MostWorking(unit))) / 2);

    /// <summary>The point that lies a share of the way to a relaxation's best fractional plan.</summary>
    public TangentPoint Towards(Relaxation relaxation, UnitRanges[] ranges, double share, SolveEffort effort)
    {
        var knapsack = relaxation.Knapsack;
        var plans = relaxation.Mix.ConvertAll(part => Array.ConvertAll(part.Picks, knapsack.Source));
        var moved = new double[ranges.Length][];
        foreach (var of in ranges)
        {
            var point = new double[of.Count];
            for (var part = 0; part < plans.Count; part++)
            {
                double[] hazards = [.. of.Settled];
                knapsack.Table.AddUnitHazards(plans[part], of.Length, hazards);
                for (var unit = 0; unit < point.Length; unit++)
                {
                    point[unit] += relaxation.Mix[part].Share * LogRisk(hazards[unit]);
                }
            }

            for (var unit = 0; unit < point.Length; unit++)
            {
                var least = LogRisk(of.Least(unit));
                var most = LogRisk(of.Most(unit));
                var from = Math.Max(least, Math.Min(most, LogRisks[of.Length][unit]));
                point[unit] = from + (share * (Math.Max(least, Math.Min(most, point[unit])) - from));
            }

            moved[of.Length] = point;
            effort.Spend(point.Length * (10L + (4 * plans.Count)));
        }

        return new(moved);
    }

    private static double LogRisk(double hazard) => Math.Log(Math.Max(1e-300, Precision.Failure(hazard)));

    private static TangentPoint Of(UnitRanges[] ranges, Func<UnitRanges, int, double> logRisk) =>
        new(Array.ConvertAll(ranges, of => Enumerable.Range(0, of.Count).Select(unit => logRisk(of, unit)).ToArray()));
}
