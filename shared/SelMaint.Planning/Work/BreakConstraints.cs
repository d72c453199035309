using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Work;

/// <summary>
/// What the break allows. To the search it is a longest task, and a cap on a load that adds up over tasks. Where those
/// are only necessary conditions, <see cref="Staff"/> has the last word.
/// </summary>
internal abstract class BreakConstraints(MaintenanceBreak maintenanceBreak, int components)
{
    public bool IsSimultaneous { get; } = maintenanceBreak.Work == WorkMode.Simultaneous;

    public double CostPerPerson { get; } = (maintenanceBreak.Crew as HiredCrew)?.CostPerPerson ?? 0;

    /// <summary>The most people that can be of use.</summary>
    public int MostPeople { get; } =
        maintenanceBreak.Work == WorkMode.Simultaneous
            ? 1
            : Math.Min(
                components,
                (maintenanceBreak.Crew as FixedCrew)?.Size ?? ((HiredCrew)maintenanceBreak.Crew).Max ?? components
            );

    public int FewestPeople => maintenanceBreak.Crew is HiredCrew ? 1 : MostPeople;

    public double CostPerOverrun { get; } =
        maintenanceBreak.Extension is { Max: > 0 } extension ? extension.CostPerTime : 0;

    /// <summary>The time after which an overrun is paid for.</summary>
    public double PaidAfter { get; } = (maintenanceBreak.Duration as FixedDuration)?.Value ?? double.PositiveInfinity;

    public abstract double LongestTask { get; }

    /// <summary>Whether a plan within the longest task and the cap on the load may still not fit.</summary>
    public virtual bool TasksMatter => false;

    public static BreakConstraints For(Problem problem, SolveEffort effort) =>
        (problem.Break ?? new()) switch
        {
            { TaskTimes: null } maintenanceBreak => new KnownTaskTimes(maintenanceBreak, problem.Components.Count),
            { Work: WorkMode.Simultaneous } maintenanceBreak => new SimultaneousRandomTasks(
                maintenanceBreak,
                problem.Components.Count,
                effort
            ),
            var maintenanceBreak => new SequentialRandomTasks(maintenanceBreak, problem.Components.Count, effort),
        };

    /// <summary>What a task adds to the load: its duration, if the work is sequential.</summary>
    public abstract double Load(double duration);

    /// <param name="step">What all loads are multiples of, or 0.</param>
    public abstract double LoadCap(int people, double step);

    /// <summary>The cheapest way to get these tasks done in time.</summary>
    public abstract Staffing Staff(double[] durations);

    /// <summary>The crew that a result names when this many people have work.</summary>
    public int CrewFor(int people) => (maintenanceBreak.Crew as FixedCrew)?.Size ?? people;
}

/// <param name="People">0 if no way was found.</param>
/// <param name="Cost">Of the crew and the overrun.</param>
/// <param name="Horizon">When the schedule has to end.</param>
/// <param name="Persons">Who does each task, counted from 0, where the chance of ending in time depends on it.</param>
/// <param name="InDoubt">Whether a way, or a cheaper one, may have been missed.</param>
internal readonly record struct Staffing(
    int People,
    double Cost,
    double Horizon,
    int[]? Persons = null,
    bool InDoubt = false
);
