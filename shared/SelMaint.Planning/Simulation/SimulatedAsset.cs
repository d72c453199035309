namespace SelMaint.Planning.Simulation;

/// <param name="Position">Of the component among the design's.</param>
/// <param name="Cost">The action's own, without labour.</param>
public readonly record struct SimulatedAction(int Position, string Action, double Cost, double Duration);

/// <param name="Cost">In full: with labour, set-up, crew and overrun.</param>
public sealed record SimulatedBreak(double Cost, IReadOnlyList<SimulatedAction> Actions);

/// <param name="Usage">What was run: less than the mission's length if the system failed or was held back.</param>
/// <param name="Failures">The positions of the components that failed in it.</param>
public sealed record SimulatedMission(bool IsCompleted, double Usage, IReadOnlyList<int> Failures)
{
    /// <summary>Whether it never set out, because a component could have passed a hard limit.</summary>
    public bool IsHeldBack { get; init; }
}

/// <summary>A mission, or what is left of one.</summary>
/// <param name="Share">Of the whole mission.</param>
internal readonly record struct MissionPart(double Length, double Days, double Share);

/// <summary>One asset in the course of one run, for one thread.</summary>
public sealed class SimulatedAsset
{
    private readonly SimulatedSystem system;
    private readonly IBreakRule rule;
    private readonly SimulatedComponent[] components;
    private readonly int seed;
    private readonly int run;
    private int missions;

    internal SimulatedAsset(SimulatedSystem system, IBreakRule rule, SimulatedComponent[] components, int seed, int run)
    {
        this.system = system;
        this.rule = rule;
        this.components = components;
        this.seed = seed;
        this.run = run;
    }

    internal bool Works => system.WorksAfter(components, []);

    /// <summary>
    /// Plans a break, and does its work. Where there is no plan, that is the most reliable work that fits.
    /// </summary>
    public SimulatedBreak Maintain() => Maintain(later: int.MaxValue);

    /// <summary>Wears the components, until the mission ends or the system fails.</summary>
    /// <param name="share">Of the mission's length and days that is still to be run, from 0 to 1.</param>
    public SimulatedMission RunMission(double share = 1)
    {
        if (share is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(share), share, "The share must be from 0 to 1.");
        }

        var mission = system.Problem.Mission;
        var length = new RandomDraws(seed, run, missions).Length(mission.Duration);
        return Run(new MissionPart(share * length, share * mission.Days, share));
    }

    internal double AgeOf(int position) => components[position].State.Age;

    internal SimulatedMission Run(MissionPart mission)
    {
        var draws = new RandomDraws(seed, run, missions++);

        // A mission that is under way was let out at its own break.
        if (mission.Share == 1 && system.Overdue(components).Any())
        {
            SimulatedSystem.Wait(components, mission.Days);
            return new(false, 0, []) { IsHeldBack = true };
        }

        var worked = Array.ConvertAll(components, part => part.State.Working);
        var (isCompleted, usage) = system.RunMission(components, draws, mission);
        var failures = Enumerable
            .Range(0, worked.Length)
            .Where(position => worked[position] && !components[position].State.Working);
        return new(isCompleted, usage, [.. failures]);
    }

    /// <param name="later">How many missions of the run follow the next one.</param>
    internal SimulatedBreak Maintain(int later)
    {
        var work = rule.Decide(components, later);
        foreach (var job in work.Jobs)
        {
            components[job.Position] = components[job.Position].After(job.Action);
        }

        return new(
            work.Cost,
            [.. work.Jobs.Select(job => new SimulatedAction(job.Position, job.Action.Id, job.Cost, job.Duration))]
        );
    }
}
