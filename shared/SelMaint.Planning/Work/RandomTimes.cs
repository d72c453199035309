using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// Tasks whose times are gamma distributed, and must all end within the break with a given confidence.
/// </summary>
internal abstract class RandomTimes : WorkRules
{
    private readonly double allowed;

    protected RandomTimes(MaintenanceBreak pause, int components, WorkMeter meter)
        : base(pause, components)
    {
        Pause = new DurationLaw(pause.Duration!);
        Chance = new GammaWork(Pause, pause.TaskTimes!.Scale, meter);
        allowed = 1e-12 - Math.Log(pause.Confidence ?? 1);
        LongestTask = Largest(load => Chance.Lateness((load, 1)), Pause.Max + pause.TaskTimes.Scale);
    }

    public sealed override double LongestTask { get; }

    protected DurationLaw Pause { get; }

    protected GammaWork Chance { get; }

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

            (low, atLow, high, atHigh) =
                atLow > 0 ? (low / 4, Excess(low / 4), low, atLow) : (high, atHigh, high * 4, Excess(high * 4));
        }

        // The Illinois method, which keeps the root between its two ends.
        for (var (step, side) = (0, 0); step < 200 && high - low > 1e-13 * high && atLow < -1e-13; step++)
        {
            var share = atLow / (atLow - atHigh);
            var middle = low + ((high - low) * (share is > 0 and < 1 && step % 8 < 7 ? share : 0.5));
            var excess = Excess(middle);
            (low, atLow, high, atHigh, side) =
                excess <= 0
                    ? (middle, excess, high, side < 0 ? atHigh / 2 : atHigh, -1)
                    : (low, side > 0 ? atLow / 2 : atLow, middle, excess, 1);
        }

        return low;

        double Excess(double argument) => Math.Log(lateness(argument) / allowed);
    }

    /// <summary>The share of the allowed lateness that a task takes up in a break of fixed length.</summary>
    protected double ShareOfAllowed(double duration) => Chance.Lateness((duration, 1)) / allowed;
}
