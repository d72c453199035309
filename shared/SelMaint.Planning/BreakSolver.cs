using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Planning.Reporting;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning;

/// <summary>Takes one problem from options through search to a checked and explained result.</summary>
internal sealed class BreakSolver
{
    private const int MaxRefits = 3;

    private readonly List<Wear[]> probes = [];
    private readonly TimeSpan searchEnd;
    private Optimiser? optimiser;

    /// <param name="end">When the result is due, by the meter.</param>
    /// <param name="like">A solver for the same components and structure, whose work is used again.</param>
    public BreakSolver(Problem problem, TimeSpan end, WorkMeter meter, BreakSolver? like = null)
    {
        Problem = problem;
        End = end;
        Meter = meter;
        meter.Deadline = end;
        var start = meter.Elapsed;
        var sameMission = ReferenceEquals(like?.Problem.Mission, problem.Mission);
        Roster = like?.Roster ?? new Roster(problem);
        System = sameMission ? like!.System : new SystemCheck(problem, Roster, meter);
        Before = sameMission ? like!.Before : new Assessment(System, Roster.AsTheyStand, []);

        // A plan is no use unchecked, so the search leaves about as much time as checking and explaining will take.
        var reserve = Math.Min(
            0.5 * (end - start).TotalSeconds,
            (3 * (meter.Elapsed - start).TotalSeconds) + (0.02 * (end - start).TotalSeconds)
        );
        meter.Deadline = searchEnd = end - TimeSpan.FromSeconds(Math.Max(0, reserve));
        Enforces = like?.Enforces
            ?? Enumerable
                .Range(0, Roster.Count)
                .Any(number => OptionSet.EnforcedAlert(Roster.Components[number], Roster.Types[number]) is not null);
    }

    public Problem Problem { get; }

    public TimeSpan End { get; }

    public WorkMeter Meter { get; }

    public Roster Roster { get; }

    public SystemCheck System { get; }

    public Assessment Before { get; }

    /// <summary>Whether open alerts bind the plan. That ends once it is proved that they leave none.</summary>
    public bool Enforces { get; private set; }

    /// <summary>
    /// How long the lists of choices may be at first, if that is not to be chosen by the problem's size.
    /// </summary>
    public int? FirstDetail { get; init; }

    public Layout Layout => Optimiser.Layout;

    public Optimiser Optimiser =>
        optimiser ??= new Optimiser(
            new Layout(Problem, Roster, System, Enforces, probes, Meter),
            Problem.Budget ?? double.PositiveInfinity,
            Before.Hazard,
            FirstDetail
        );

    /// <summary>A solver that can run beside this one, and start from its plans.</summary>
    public BreakSolver Twin() => new(Problem, End, Meter.Twin()) { Enforces = Enforces };

    public PlanResult Solve()
    {
        var result = Plan(Problem.Objective, Problem.Budget, start: null).Result;
        if (result.Status != PlanStatus.Infeasible)
        {
            return result;
        }

        var diagnosis = new Diagnoser(this).Diagnose();
        return Meter.RanOut
            ? result with
            {
                Status = PlanStatus.Unknown,
                Reason = LimitReachedException.TimeIsUp,
            }
            : result with
            {
                Diagnosis = diagnosis,
            };
    }

    /// <param name="budget">At most the problem's.</param>
    /// <param name="until">An earlier end for the search.</param>
    public (PlanResult Result, Candidate? Plan) Plan(
        Objective objective,
        double? budget,
        Candidate? start,
        TimeSpan? until = null
    )
    {
        while (true)
        {
            Meter.Deadline = until < searchEnd ? until.Value : searchEnd;
            var outcome = Optimiser.Solve(objective, Optimiser.CapsOf(budget, Problem.MinReliability), start);
            if (outcome.Best is null && double.IsInfinity(outcome.Bound) && Enforces)
            {
                Enforces = false;
                optimiser = null;
                continue;
            }

            if (outcome.Best is null)
            {
                var result = double.IsInfinity(outcome.Bound)
                    ? new PlanResult { Status = PlanStatus.Infeasible }
                    : new PlanResult
                    {
                        Status = PlanStatus.Unknown,
                        Reason = outcome.Reason ?? "no plan was found, and none could be ruled out",
                    };
                return (WithBefore(result), null);
            }

            Meter.Deadline = TimeSpan.MaxValue;
            var report = new Report(this, Problem with { Objective = objective, Budget = budget }, outcome);
            if (report.AgreesWithSearch)
            {
                return (WithBefore(report.Finish()), outcome.Best);
            }

            // The mission's lengths were fitted to other plans than this one, and serve it too poorly.
            PlanCheck.Require(
                Layout.Rule.Count > 1 && probes.Count < MaxRefits,
                "its reliability is not what the search took it to be"
            );
            probes.Add(report.Wears);
            optimiser = null;
        }
    }

    private PlanResult WithBefore(PlanResult result) =>
        result with
        {
            ReliabilityBefore = Math.Exp(-Before.Hazard),
            LogReliabilityBefore = double.IsFinite(Before.Hazard) ? 0 - Before.Hazard : null,
        };
}
