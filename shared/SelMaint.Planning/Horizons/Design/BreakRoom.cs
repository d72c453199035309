using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Work;

namespace SelMaint.Planning.Horizons;

/// <summary>
/// The break and the budget as sums, for any thread. With random task times the sums are only necessary, and
/// <see cref="BreakConstraints.Staff"/> has the last word on a real plan.
/// </summary>
internal sealed class BreakRoom
{
    private readonly BreakConstraints work;
    private readonly double loadOfOne;

    public BreakRoom(Problem problem, SolveEffort effort)
    {
        work = BreakConstraints.For(problem, effort);
        loadOfOne = work.LoadCap(1, step: 0);
        Setup = problem.Costs.Setup;
        LongestTask = work.LongestTask * (1 + Precision.Rounding);
        MostLoad = work.LoadCap(work.MostPeople, step: 0) * (1 + Precision.Rounding);
        Budget = (problem.Budget ?? double.PositiveInfinity) * (1 + Precision.Rounding);
        CrewPerLoad = work.IsSimultaneous || loadOfOne == 0 ? 0 : work.CostPerPerson / loadOfOne;
    }

    public double Setup { get; }

    /// <summary>What the smallest job costs beyond its own price.</summary>
    public double LeastVisit => Setup + work.CostPerPerson;

    public double LongestTask { get; }

    public double MostLoad { get; }

    public double Budget { get; }

    /// <summary>What a unit of load costs in hired people, if they are kept busy.</summary>
    public double CrewPerLoad { get; }

    public bool HasRandomTasks => work is RandomTaskTimes;

    /// <summary>Only while the design is being built, which takes one thread.</summary>
    public double LoadPerTime(double duration)
    {
        var fitting = Math.Min(duration, work.LongestTask);
        return fitting > 0 ? work.Load(fitting) / fitting : 0;
    }

    /// <summary>Of the crew and the overrun; infinity if the work does not fit.</summary>
    public double CrewCost(double load, double longest) =>
        load > MostLoad ? double.PositiveInfinity
        : work is { CostPerPerson: 0, CostPerOverrun: 0 } ? 0
        : work is KnownTaskTimes known ? known.Staff(longest, load).Cost
        : work.CostPerPerson * (load > 0 ? Math.Clamp(Math.Ceiling(load / loadOfOne), 1, work.MostPeople) : 1);
}
