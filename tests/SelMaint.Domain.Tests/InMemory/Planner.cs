using SelMaint.Domain.Plans;
using SelMaint.Planning;

namespace SelMaint.Domain.Tests.InMemory;

/// <summary>One asset's plans, kept as the planner service keeps them.</summary>
internal sealed class Planner(Action<object> publish, Func<DateTimeOffset> now)
{
    private readonly SortedDictionary<DateTimeOffset, List<Plan>> breaks = [];
    private readonly Dictionary<DateTimeOffset, long> versions = [];
    private readonly Dictionary<string, BreakProblem> problems = [];
    private long sequence;

    public IEnumerable<Plan> All => breaks.Values.SelectMany(revisions => revisions);

    /// <summary>The highest revision for the latest break that has one standing.</summary>
    public Plan Current => All.Last(plan => plan.Standing == PlanStanding.Current);

    public Problem ProblemOf(Plan plan) => problems[plan.Id].ToSolve;

    public void Handle(MissionEnded mission)
    {
        if (!Claim(mission.EndedAt, mission.AssetVersion))
        {
            return;
        }

        var history = HistoryOf(mission.EndedAt);
        var problem = new BreakProblem(mission.Problem, history.Latest?.Replan);
        var before = breaks.Keys.Where(time => time < mission.EndedAt).Reverse();
        var after = breaks.Keys.Where(time => time > mission.EndedAt);
        var retracted = Retracted(before).Concat(Retracted(after));
        Store(history.AfterFacts(mission, problem, BreakPlanner.Solve(problem.ToSolve), retracted, now()), problem);

        IEnumerable<PlanHistory> Retracted(IEnumerable<DateTimeOffset> outwards) =>
            outwards
                .TakeWhile(time => PlanHistory.IsRetracted(time, breaks[time][^1].Standing, mission))
                .Select(HistoryOf);
    }

    public void Handle(MissionEndRetracted retracted)
    {
        foreach (var endedAt in (retracted.Earlier ?? []).Append(retracted.EndedAt))
        {
            if (Claim(endedAt, retracted.AssetVersion) && HistoryOf(endedAt).AfterRetraction() is { } change)
            {
                Store(change, problems[change.Plan.Id]);
            }
        }
    }

    public Plan Decide(Plan plan, ApprovalStatus status)
    {
        var change = HistoryOf(plan.MissionEndedAt).AfterDecision(plan.Id, new Approval(status, "tester", now()));
        return Store(change, problems[plan.Id]);
    }

    public Plan Replan(Plan plan, NextMission? limits = null, string? pin = null, string? forbid = null)
    {
        var replan = new Replan("tester", now(), limits ?? new(), ByComponent(pin, action => action))
        {
            Forbid = forbid is null ? null : ByComponent<IReadOnlyList<string>>(forbid, action => [action]),
        };
        var problem = new BreakProblem(problems[plan.Id].Reported, replan);
        var result = BreakPlanner.Solve(problem.ToSolve);
        return Store(HistoryOf(plan.MissionEndedAt).AfterReplan(plan, problem, result, now()), problem);

        static Dictionary<string, T> ByComponent<T>(string? work, Func<string, T> value) =>
            work?.Split(' ') is [var action, var component] ? new() { [component] = value(action) } : [];
    }

    private PlanHistory HistoryOf(DateTimeOffset endedAt) => new([.. breaks.GetValueOrDefault(endedAt) ?? []]);

    private bool Claim(DateTimeOffset endedAt, long version)
    {
        var isNewer = version > versions.GetValueOrDefault(endedAt);
        versions[endedAt] = Math.Max(version, versions.GetValueOrDefault(endedAt));
        return isNewer;
    }

    private Plan Store(PlanChange change, BreakProblem problem)
    {
        breaks.TryAdd(change.Plan.MissionEndedAt, []);
        var revisions = breaks[change.Plan.MissionEndedAt];
        foreach (var plan in new[] { change.Superseded, change.Plan }.OfType<Plan>())
        {
            revisions.RemoveAll(stored => stored.Id == plan.Id);
            revisions.Add(plan);
        }

        problems[change.Plan.Id] = problem;
        if (change.IsAnnounced)
        {
            publish(change.ToEvent(problem.ToSolve, ++sequence));
        }

        return change.Plan;
    }
}
