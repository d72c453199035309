using System.Collections.Concurrent;
using SelMaint.Contracts.Problems;
using SelMaint.Reliability.Lifetimes;

namespace SelMaint.Planning.Simulation;

/// <summary>
/// Whether some jobs fit the break and the budget, and what they cost. The planner is asked, with a problem that leaves
/// it no choice but the crew and the schedule, so the simple rules are held to exactly the limits and prices that the
/// optimal plans are.
/// </summary>
internal sealed class BreakLimits(Problem problem, CancellationToken cancellation)
{
    // Bounds the memory. Further sets of jobs are solved each time.
    private const int MaxRememberedJobs = 2_000_000;
    private const string TheJob = "job";

    private static readonly PerMissionLifetime NeverFails = new(1);

    private readonly ConcurrentDictionary<(double Cost, double Duration)[], double?> known = new(new SameJobs());
    private long rememberedJobs;

    /// <returns>Null if the jobs do not fit.</returns>
    public BreakWork? Admit(IReadOnlyList<Job> jobs)
    {
        if (jobs.Count == 0)
        {
            return BreakWork.None;
        }

        (double Cost, double Duration)[] outlays = [.. jobs.Select(job => (job.Cost, job.Duration)).Order()];
        if (!known.TryGetValue(outlays, out var cost))
        {
            cost = BreakPlanner.Solve(Forcing(outlays), cancellation: cancellation).Cost;
            var remembered = Interlocked.Add(ref rememberedJobs, outlays.Length);
            if (remembered <= MaxRememberedJobs)
            {
                known.TryAdd(outlays, cost);
            }
        }

        return cost is null ? null : new BreakWork(jobs, cost.Value);
    }

    /// <summary>
    /// Adds the jobs in turn, passing over those that no longer fit. Each takes the place of any other on its
    /// component.
    /// </summary>
    public BreakWork Fill(BreakWork work, IEnumerable<Job> wanted) =>
        wanted.Aggregate(work, (soFar, job) => With(soFar, job) ?? soFar);

    public BreakWork? With(BreakWork work, Job job) =>
        Admit([.. work.Jobs.Where(other => other.Position != job.Position), job]);

    private Problem Forcing((double Cost, double Duration)[] outlays)
    {
        var types = outlays
            .Index()
            .ToDictionary(
                each => $"{each.Index}",
                each => new ComponentType(
                    NeverFails,
                    [new MaintenanceAction(TheJob, each.Item.Cost, each.Item.Duration)]
                )
            );
        return new Problem
        {
            Types = types,
            Components = [.. types.Keys.Select(id => new Component(id, id) { Allow = [TheJob] })],
            Structure = new SeriesBlock([.. types.Keys.Select(id => new ComponentBlock(id))]),
            Mission = new Mission(new FixedDuration(1)),
            Break = problem.Break,
            Costs = problem.Costs with { Failure = 0 },
            Budget = problem.Budget,
            Objective = Objective.MinCost,
        };
    }

    private sealed class SameJobs : IEqualityComparer<(double, double)[]>
    {
        public bool Equals((double, double)[]? x, (double, double)[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode((double, double)[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
