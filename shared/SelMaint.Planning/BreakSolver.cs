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

    // The time kept back for checking and explaining: a few times what the first check of the system took, and a little
    // of the whole, but never more than half of it. An entangled structure takes far longer to set up than to value, so
    // there it is some valuations, and one more for each action that a stage may have to explain.
    private const double ReserveInSetUps = 3;
    private const int ReserveInValuations = 20;
    private const double ReserveShare = 0.02;
    private const double MaxReserveShare = 0.5;

    // A search that has used up the steps it was allowed still gets about half a second to have its plan checked.
    private const long StepsForResult = 50_000_000;

    private readonly List<WearState[]> probes = [];
    private readonly TimeSpan searchEnd;
    private Module[]? stages;
    private Optimiser? optimiser;
    private AlertMode alerts;

    // Set by the first plan, so that every point of a front meets as many alerts as its most reliable one.
    private double? mostDeferred;

    /// <param name="end">When the result is due, by the effort's clock.</param>
    /// <param name="like">A solver for the same components and structure, whose work is used again.</param>
    /// <param name="alerts">How the first search treats enforced alerts.</param>
    public BreakSolver(
        Problem problem,
        TimeSpan end,
        SolveEffort effort,
        BreakSolver? like = null,
        AlertMode alerts = AlertMode.Required
    )
    {
        this.alerts = alerts;
        Problem = problem;
        End = end;
        Effort = effort;
        effort.Deadline = end;
        var start = effort.Elapsed;
        var sameMission = ReferenceEquals(like?.Problem.Mission, problem.Mission);
        Catalog = like?.Catalog ?? new ComponentCatalog(problem);
        stages = like?.stages;
        System = sameMission ? like!.System : new SystemCheck(problem, Catalog, effort);
        var derived = effort.Elapsed;
        Before = sameMission ? like!.Before : new SystemReliability(System, Catalog.AsTheyStand, []);

        // A plan is no use unchecked, so the search leaves about as much time as checking and explaining will take.
        var now = effort.Elapsed;
        var largestStage = System.Stages.Max(stage => stage.Members.Count);
        var forChecking = Math.Min(
            ReserveInSetUps * (now - start).TotalSeconds,
            (ReserveInValuations + largestStage) * (now - derived).TotalSeconds
        );
        var reserve = Math.Min(
            MaxReserveShare * (end - start).TotalSeconds,
            forChecking + (ReserveShare * (end - start).TotalSeconds)
        );
        searchEnd = end - TimeSpan.FromSeconds(Math.Max(0, reserve));
        effort.Deadline = searchEnd;
    }

    public Problem Problem { get; }

    public TimeSpan End { get; }

    public SolveEffort Effort { get; }

    public ComponentCatalog Catalog { get; }

    public SystemCheck System { get; }

    public SystemReliability Before { get; }

    /// <summary>Whether it is proved that no plan defers fewer alerts than this solver's plans do.</summary>
    public bool IsDeferralProved { get; private set; } = true;

    /// <summary>
    /// How long the lists of choices may be at first, if that is not to be chosen by the problem's size.
    /// </summary>
    public int? FirstChoiceLimit { get; init; }

    public SearchSpace Space => Optimiser.Space;

    public Optimiser Optimiser =>
        optimiser ??= new Optimiser(
            new SearchSpace(Problem, Catalog, System, Stages, alerts, probes, Effort),
            Problem.Budget ?? double.PositiveInfinity,
            Before.Hazard,
            FirstChoiceLimit
        );

    // Nothing changes them, so they serve every search, variant and thread.
    private Module[] Stages => stages ??= ModularDecomposition.Stages(Problem, Catalog, Effort);

    /// <summary>A solver that can run beside this one, and start from its plans.</summary>
    public BreakSolver CopyForThread() =>
        new(Problem, End, Effort.CopyForThread(), alerts: alerts)
        {
            stages = stages,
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
        return Effort.RanOut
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
    public (PlanResult Result, CandidatePlan? Plan) Plan(
        Objective objective,
        double? budget,
        CandidatePlan? start,
        TimeSpan? until = null
    )
    {
        while (true)
        {
            Effort.Deadline = until < searchEnd ? until.Value : searchEnd;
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

            Effort.Deadline = TimeSpan.MaxValue;
            Effort.Ceiling = Math.Max(Effort.Ceiling, Effort.Spent + StepsForResult);
            if (outcome is { Objective: Measure.Hazard, Bound: 0, Reason: not null })
            {
                // A gap in risk says nothing without a bound above 0.
                outcome = outcome with { Bound = Optimiser.LeastHazard() };
            }

            var resultBuilder = new ResultBuilder(
                this,
                Problem with
                {
                    Objective = objective,
                    Budget = budget,
                },
                outcome
            );
            if (resultBuilder.AgreesWithSearch)
            {
                mostDeferred ??= outcome.Best.Figures.Deferred;
                return (WithBefore(resultBuilder.Finish()), outcome.Best);
            }

            // The mission's lengths were fitted to other plans than this one, and serve it too poorly.
            PlanCheck.Require(
                Space.Rule.Count > 1 && probes.Count < MaxRefits,
                "its reliability is not what the search took it to be"
            );
            probes.Add(resultBuilder.Wears);
            optimiser = null;
        }
    }

    private SearchOutcome Search(Objective objective, Figures caps, CandidatePlan? start)
    {
        if (mostDeferred is { } most)
        {
            return Optimiser.Solve(objective, caps with { Deferred = most }, start);
        }

        if (alerts != AlertMode.Counted)
        {
            // The search that counts can find a plan that meets every alert too, so this one need not hold out for one.
            var persistence = Space.Options.RequiredAlerts > 0 ? Persistence.WhileHopeful : Persistence.UntilProved;
            var outcome = Optimiser.Solve(objective, caps, start, persistence);
            if (outcome is not { Best: null, Reason: null } || Space.Options.RequiredAlerts == 0)
            {
                return outcome;
            }

            alerts = AlertMode.Counted;
            optimiser = null;
        }

        return SearchDeferringFewest(objective, caps);
    }

    private SearchOutcome SearchDeferringFewest(Objective objective, Figures caps)
    {
        var counting = Optimiser;
        var deadline = Effort.Deadline;
        Effort.Deadline -= (1 - ShareOfTimeForAlerts) * (deadline - Effort.Elapsed);
        var fewest = counting.Minimise(Measure.Deferred, caps, start: null, Persistence.UntilProved);
        Effort.Deadline = deadline;
        if (fewest.Best is not { } plan)
        {
            return double.IsInfinity(fewest.Bound) ? fewest : SearchIgnoringAlerts(objective, caps);
        }

        // The count is whole, so a bound that is clear of the next lower count proves it.
        var count = plan.Figures.Deferred;
        IsDeferralProved = !Effort.RanOut && fewest.Bound > count - 1 + Figures.Tolerance(Measure.Deferred, count);
        return counting.Solve(objective, caps with { Deferred = count }, plan);
    }

    // The count makes the lists of choices longer. Where it has given neither a plan nor a proof that there is none, a
    // plan that may defer too many is better than no plan.
    private SearchOutcome SearchIgnoringAlerts(Objective objective, Figures caps)
    {
        alerts = AlertMode.Ignored;
        optimiser = null;
        IsDeferralProved = false;
        return Optimiser.Solve(objective, caps);
    }

    private PlanResult WithBefore(PlanResult result) =>
        result with
        {
            ReliabilityBefore = Math.Exp(-Before.Hazard),
            LogReliabilityBefore = double.IsFinite(Before.Hazard) ? 0 - Before.Hazard : null,
        };
}
