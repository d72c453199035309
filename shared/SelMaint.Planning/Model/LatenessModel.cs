using SelMaint.Reliability.Numerics;

namespace SelMaint.Planning.Model;

/// <summary>The chance that people whose tasks take gamma times of one scale all finish within the break.</summary>
internal sealed class LatenessModel(DurationDistribution maintenanceBreak, double scale, SolveEffort effort)
{
    // A rise within this share of the break's range is steep, and it is over within so many standard deviations.
    private const double SteepShare = 0.01;
    private const double Deviations = 8;

    /// <summary>The hazard that somebody is late.</summary>
    /// <param name="loads">Mean times, each with the number of people who have that much to do.</param>
    public double Lateness(params (double Load, double People)[] loads)
    {
        var tails = Array.ConvertAll(Array.FindAll(loads, each => each.Load > 0), each =>
            (new GammaTail(each.Load / scale), each.People)
        );
        return DurationQuadrature.Average(
            maintenanceBreak,
            length => Lateness(tails, length),
            SteepSpan(loads.Length == 0 ? 0 : loads.Max(each => each.Load))
        );
    }

    public double Lateness(IEnumerable<double> loads) =>
        Lateness([.. loads.CountBy(load => load).Select(tie => (tie.Key, (double)tie.Value))]);

    // Where task times hardly vary, the chance leaps from 0 to 1 within a span that the panels could miss.
    private double[] SteepSpan(double load)
    {
        var spread = Math.Sqrt(load * scale);
        return spread < SteepShare * (maintenanceBreak.Max - maintenanceBreak.Min)
            ? [load - (Deviations * spread), load, load + (Deviations * spread)]
            : [];
    }

    private double Lateness((GammaTail Tail, double People)[] tails, double length)
    {
        effort.Spend(5 + (30L * tails.Length));
        var scaled = length / scale;
        var sum = 0.0;
        foreach (var (tail, people) in tails)
        {
            var logInTime =
                scaled > 0
                    ? LogSpace.LogOneMinusExp(Math.Max(0, -tail.At(scaled, Math.Log(scaled)).LogSurvival))
                    : double.NegativeInfinity;
            sum -= people * logInTime;
        }

        return sum;
    }
}
