using SelMaint.Contracts.Problems;
using SelMaint.Contracts.Results;
using SelMaint.Planning.Checking;
using SelMaint.Planning.Model;
using SelMaint.Planning.Reporting;
using SelMaint.Planning.Search;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning;

/// <summary>Takes one problem from options through search to a checked and explained result.</summary>
/// <remarks>
/// The limits outrank enforced alerts, and those outrank the objective. The first search requires every alert that can
/// be met by itself. If that leaves no plan, a second finds the fewest alerts that a plan must defer, and a third the
/// best plan that defers no more. To both, the count is one more sum over stages, like the cost.
/// </remarks>
internal sealed class BreakSolver
{
    // A refit makes the lengths serve the plan that was found, so one is mostly enough. This only ends the loop.
    private const int MaxRefits = 3;

    // The search for the fewest deferred alerts leaves the rest of the time to the search for the objective.
    private const double ShareOfTimeForAlerts = 0.5;

    private readonly List<Wear[]> probes = [];
    private readonly TimeSpan searchEnd;
    private Optimiser? optimiser;
    private AlertMode alerts;

    // Set by the first plan, so that every point of a front meets as many alerts as its most reliable one.
    private double? mostDeferred;

    /// <param name="end">When the result is due, by the meter.</param>
    /// <param name="like">A solver for the same components and structure, whose work is used again.</param>
    /// <param name="alerts">How the first search treats enforced alerts.</param>
    public BreakSolver(
        Problem problem,
        TimeSpan end,
        WorkMeter meter,
        BreakSolver? like = null,
        AlertMode alerts = AlertMode.Required
    )
    {
        this.alerts = alerts;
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
        searchEnd = end - TimeSpan.FromSeconds(Math.Max(0, reserve));
        meter.Deadline = searchEnd;
    }

    public Problem Problem { get; }

    public TimeSpan End { get; }

    public WorkMeter Meter { get; }

    public Roster Roster { get; }

    public SystemCheck System { get; }

    public Assessment Before { get; }

    /// <summary>Whether it is proved that no plan defers fewer alerts than this solver's plans do.</summary>
    public bool IsDeferralProved { get; private set; } = true;

    /// <summary>
    /// How long the lists of choices may be at first, if that is not to be chosen by the problem's size.
    /// </summary>
    public int? FirstDetail { get; init; }

    public Layout Layout => Optimiser.Layout;

    public Optimiser Optimiser =>
        optimiser ??= new Optimiser(
            new Layout(Problem, Roster, System, alerts, probes, Meter),
            Problem.Budget ?? double.PositiveInfinity,
            Before.Hazard,
            FirstDetail
        );

    /// <summary>A solver that can run beside this one, and start from its plans.</summary>
    public BreakSolver Twin() =>
        new(Problem, End, Meter.Twin(), alerts: alerts)
        {
            mostDeferred = mostDeferred,
            IsDeferralProved = IsDeferralProved,
        };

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

    /// <param name="budget">At most the problem's, and at most that of the first call.</param>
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
            var outcome = Search(objective, Optimiser.CapsOf(budget, Problem.MinReliability), start);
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
                mostDeferred ??= outcome.Best.Figures.Deferred;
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

    private Outcome Search(Objective objective, Figures caps, Candidate? start)
    {
        if (mostDeferred is { } most)
        {
            return Optimiser.Solve(objective, caps with { Deferred = most }, start);
        }

        if (alerts != AlertMode.Counted)
        {
            var outcome = Optimiser.Solve(objective, caps, start);
            if (outcome is not { Best: null, Reason: null } || Layout.Options.RequiredAlerts == 0)
            {
                return outcome;
            }

            alerts = AlertMode.Counted;
            optimiser = null;
        }

        return SearchDeferringFewest(objective, caps);
    }

    private Outcome SearchDeferringFewest(Objective objective, Figures caps)
    {
        var counting = Optimiser;
        var deadline = Meter.Deadline;
        Meter.Deadline -= (1 - ShareOfTimeForAlerts) * (deadline - Meter.Elapsed);
        var fewest = counting.Minimise(Measure.Deferred, caps, start: null, anyWillDo: false);
        Meter.Deadline = deadline;
        if (fewest is { Best: null, Reason: LimitReachedException.TimeIsUp })
        {
            // Without a plan there is nothing to improve in the time that was kept back.
            fewest = counting.Minimise(Measure.Deferred, caps, start: null, anyWillDo: true);
        }

        if (fewest.Best is not { } plan)
        {
            return fewest;
        }

        // The count is whole, so a bound that is clear of the next lower count proves it.
        var count = plan.Figures.Deferred;
        IsDeferralProved = !Meter.RanOut && fewest.Bound > count - 1 + Figures.Tolerance(Measure.Deferred, count);
        return counting.Solve(objective, caps with { Deferred = count }, plan);
    }

    private PlanResult WithBefore(PlanResult result) =>
        result with
        {
            ReliabilityBefore = Math.Exp(-Before.Hazard),
            LogReliabilityBefore = double.IsFinite(Before.Hazard) ? 0 - Before.Hazard : null,
        };
}
