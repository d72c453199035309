using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Tasks whose times are gamma distributed, and must all end within the break with a given confidence.
/// </summary>
internal abstract class RandomTaskTimes : BreakConstraints
{
    private readonly double allowed;

    protected RandomTaskTimes(MaintenanceBreak maintenanceBreak, int components, SolveEffort effort)
        : base(maintenanceBreak, components)
    {
        BreakLength = new DurationDistribution(maintenanceBreak.Duration!);
        Chance = new LatenessModel(BreakLength, maintenanceBreak.TaskTimes!.Scale, effort);

        // The lateness is an integral, whose error must not rule out work that has just the confidence.
        var stated = -Math.Log(maintenanceBreak.Confidence ?? 1);
        allowed = stated + 1e-12 + (Precision.Rounding * Precision.HazardScale(stated));
        LongestTask = Largest(load => Chance.Lateness((load, 1)), BreakLength.Max + maintenanceBreak.TaskTimes.Scale);
    }

    public sealed override double LongestTask { get; }

    protected DurationDistribution BreakLength { get; }

    protected LatenessModel Chance { get; }

    /// <summary>Allows a little more than <see cref="Largest"/> does, so that a load at its cap is in time.</summary>
    protected bool IsInTime(double lateness) =>
        lateness <= allowed + (50 * Precision.Rounding * Math.Min(1, 100 * allowed));

    /// <summary>The largest argument at which a rising lateness is still allowed; infinity if there is none.</summary>
    protected double Largest(Func<double, double> lateness, double guess)
    {
        var atGuess = Excess(guess);
        var low = guess;
        var high = guess;
        var atLow = atGuess;
        var atHigh = atGuess;
        while (atLow > 0 || atHigh <= 0)
        {
            if (low < 1e-30 * guess || high > 1e30 * guess)
            {
                return atLow > 0 ? 0 : double.PositiveInfinity;
            }

            if (atLow > 0)
            {
                high = low;
                atHigh = atLow;
                low /= 4;
                atLow = Excess(low);
            }
            else
            {
                low = high;
                atLow = atHigh;
                high *= 4;
                atHigh = Excess(high);
            }
        }

        // The Illinois method, which keeps the root between its two ends.
        var lastSide = 0;
        for (var step = 0; step < 200 && high - low > 1e-13 * high && atLow < -1e-13; step++)
        {
            var share = atLow / (atLow - atHigh);
            var middle = low + ((high - low) * (share is > 0 and < 1 && step % 8 < 7 ? share : 0.5));
            var excess = Excess(middle);
            if (excess <= 0)
            {
                low = middle;
                atLow = excess;
                atHigh = lastSide < 0 ? atHigh / 2 : atHigh;
                lastSide = -1;
            }
            else
            {
                high = middle;
                atHigh = excess;
                atLow = lastSide > 0 ? atLow / 2 : atLow;
                lastSide = 1;
            }
        }

        return low;

        double Excess(double argument) => Math.Log(lateness(argument) / allowed);
    }

    /// <summary>The share of the allowed lateness that a task takes up in a break of fixed length.</summary>
    protected double ShareOfAllowed(double duration) => Chance.Lateness((duration, 1)) / allowed;
}
