using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// What the break allows. To the search it is a longest task, and a cap on a load that adds up over tasks. Where those
/// are only necessary conditions, <see cref="Arrange"/> has the last word.
/// </summary>
internal abstract class WorkRules(MaintenanceBreak pause, int components)
{
    public bool IsSimultaneous { get; } = pause.Work == WorkMode.Simultaneous;

    public double CostPerPerson { get; } = (pause.Crew as HiredCrew)?.CostPerPerson ?? 0;

    /// <summary>The most people that can be of use.</summary>
    public int MostPeople { get; } =
        pause.Work == WorkMode.Simultaneous
            ? 1
            : Math.Min(components, (pause.Crew as FixedCrew)?.Size ?? ((HiredCrew)pause.Crew).Max ?? components);

    public int FewestPeople => pause.Crew is HiredCrew ? 1 : MostPeople;

    public double CostPerOverrun { get; } = pause.Extension is { Max: > 0 } extension ? extension.CostPerTime : 0;

    /// <summary>The time after which an overrun is paid for.</summary>
    public double PaidAfter { get; } = (pause.Duration as FixedDuration)?.Value ?? double.PositiveInfinity;

    public abstract double LongestTask { get; }

    /// <summary>Whether a plan within the longest task and the cap on the load may still not fit.</summary>
    public virtual bool TasksMatter => false;

    public static WorkRules For(Problem problem, WorkMeter meter) =>
        (problem.Break ?? new()) switch
        {
            { TaskTimes: null } pause => new KnownTimes(pause, problem.Components.Count),
            { Work: WorkMode.Simultaneous } pause => new RandomTimesAtOnce(pause, problem.Components.Count, meter),
            var pause => new RandomTimesInTurn(pause, problem.Components.Count, meter),
        };

    /// <summary>What a task adds to the load: its duration, if the work is sequential.</summary>
    public abstract double Load(double duration);

    /// <param name="step">What all loads are multiples of, or 0.</param>
    public abstract double LoadCap(int people, double step);

    /// <summary>The cheapest way to get these tasks done in time.</summary>
    public abstract Arrangement Arrange(double[] durations);

    /// <summary>The crew that a result names when this many people have work.</summary>
    public int CrewFor(int people) => (pause.Crew as FixedCrew)?.Size ?? people;
}

/// <param name="People">0 if no way was found.</param>
/// <param name="Cost">Of the crew and the overrun.</param>
/// <param name="Horizon">When the schedule has to end.</param>
/// <param name="Persons">Who does each task, counted from 0, where the chance of ending in time depends on it.</param>
/// <param name="InDoubt">Whether a way, or a cheaper one, may have been missed.</param>
internal readonly record struct Arrangement(
    int People,
    double Cost,
    double Horizon,
    int[]? Persons = null,
    bool InDoubt = false
);
