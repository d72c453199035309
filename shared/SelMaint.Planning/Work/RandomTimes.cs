using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>Tasks whose times are gamma distributed, and must all end within the break with a given confidence.</summary>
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
    protected bool IsInTime(double lateness) => lateness <= allowed + (50 * Precision.Rounding * Math.Min(1, 100 * allowed));

    /// <summary>The largest argument at which a rising lateness is still allowed; infinity if there is none.</summary>
    protected double Largest(Func<double, double> lateness, double guess)
    {
        var atGuess = Excess(guess);
        var (low, high, atLow, atHigh) = (guess, guess, atGuess, atGuess);
        while (atLow > 0 || atHigh <= 0)
        {
            if (low < 1e-30 * guess || high > 1e30 * guess)
            {
                return atLow > 0 ? 0 : double.PositiveInfinity;
            }

            (low, atLow, high, atHigh) = atLow > 0 ? (low / 4, Excess(low / 4), low, atLow) : (high, atHigh, high * 4, Excess(high * 4));
        }

        // The Illinois method, which keeps the root between its two ends.
        for (var (step, side) = (0, 0); step < 200 && high - low > 1e-13 * high && atLow < -1e-13; step++)
        {
            var share = atLow / (atLow - atHigh);
            var middle = low + ((high - low) * (share is > 0 and < 1 && step % 8 < 7 ? share : 0.5));
            var excess = Excess(middle);
            (low, atLow, high, atHigh, side) = excess <= 0
                ? (middle, excess, high, side < 0 ? atHigh / 2 : atHigh, -1)
                : (low, side > 0 ? atLow / 2 : atLow, middle, excess, 1);
        }

        return low;

        double Excess(double argument) => Math.Log(lateness(argument) / allowed);
    }

    /// <summary>The share of the allowed lateness that a task takes up in a break of fixed length.</summary>
    protected double ShareOfAllowed(double duration) => Chance.Lateness((duration, 1)) / allowed;
}

/// <summary>
/// Simultaneous work. A task's load is one over the number of tasks like it that would just be in time together. By Hölder's inequality
/// the loads of a plan that is in time add up to at most 1, and in a break of fixed length that is also enough.
/// </summary>
internal sealed class RandomTimesAtOnce(MaintenanceBreak pause, int components, WorkMeter meter) : RandomTimes(pause, components, meter)
{
    private readonly Dictionary<double, double> loads = new() { [0] = 0 };

    public override bool TasksMatter => !Pause.IsFixed;

    public override double Load(double duration)
    {
        if (!loads.TryGetValue(duration, out var load))
        {
            load = Math.Min(1, ShareOfAllowed(duration));
            load = TasksMatter && load > 1e-15 ? Math.Min(1, (1 - 1e-8) / Largest(copies => Chance.Lateness((duration, copies)), 1 / load)) : load;
            loads[duration] = load = load > 1e-15 ? load : 0;
        }

        return load;
    }

    public override double LoadCap(int people, double step) => 1;

    public override Arrangement Arrange(double[] durations) =>
        IsInTime(Chance.Lateness(durations)) ? new(1, CostPerPerson, double.PositiveInfinity) : default;
}

/// <summary>
/// Sequential work, each task by one person. The gamma distribution function is log-concave in its shape, so of all ways to share a
/// load the most even is the likeliest to be in time. That gives the cap, which is exact for one person, and bounds the search for a schedule.
/// </summary>
internal sealed class RandomTimesInTurn(MaintenanceBreak pause, int components, WorkMeter meter) : RandomTimes(pause, components, meter)
{
    private readonly Dictionary<int, double> evenLoads = [];
    private readonly WorkMeter meter = meter;

    public override bool TasksMatter => MostPeople > 1;

    public override double Load(double duration) => duration;

    public override double LoadCap(int people, double step)
    {
        if (!evenLoads.TryGetValue(people, out var even))
        {
            evenLoads[people] = even = people == 1 || LongestTask == 0 ? LongestTask : Largest(load => Chance.Lateness((load, people)), LongestTask);
        }

        if (people == 1 || step == 0 || step < 1e-4 * even)
        {
            return people * even;
        }

        // Loads come in whole steps, so at best some people have one step more than the others.
        var lighter = Math.Floor(even * (1 + Precision.Rounding) / step) * step;
        var (heavy, tooMany) = (0, people);
        while (tooMany - heavy > 1)
        {
            var middle = (heavy + tooMany) / 2;
            (heavy, tooMany) = IsInTime(Chance.Lateness((lighter, people - middle), (lighter + step, middle))) ? (middle, tooMany) : (heavy, middle);
        }

        return (people * lighter) + (heavy * step);
    }

    public override Arrangement Arrange(double[] durations)
    {
        var (load, inDoubt) = (durations.Sum(), false);
        var most = Math.Min(MostPeople, durations.Length);
        var fewest = load > 0 ? Math.Max(FewestPeople, Math.Floor(load / LongestTask)) : FewestPeople;
        for (var people = (int)Math.Min(most, fewest); people <= most; people++)
        {
            if (load <= people * LongestTask * (1 + (2 * Precision.Rounding)) && IsInTime(Chance.Lateness((load / people, people))))
            {
                if (Sharing.Find(durations, people, loads => IsInTime(Chance.Lateness(loads)), meter, out var settled) is { } persons)
                {
                    return new(people, CostPerPerson * people, double.PositiveInfinity, persons, inDoubt && CostPerPerson > 0);
                }

                inDoubt |= !settled;
            }
        }

        return new(0, 0, 0, InDoubt: inDoubt);
    }
}
