using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <param name="Bound">No plan has a lower objective. Infinity if it is proved that there is no plan.</param>
/// <param name="Reason">What stopped the search, if anything did.</param>
internal sealed record SearchOutcome(Measure Objective, CandidatePlan? Best, double Bound, string? Reason);

/// <summary>
/// Finds the best plan for an objective with its bound, and among equals the cheapest and then the most reliable.
/// </summary>
/// <remarks>
/// <para>
/// Method: it runs one <see cref="BranchAndBound"/> for the objective, and then holds that and breaks ties by each
/// further measure. Where a stage has too many choices to list, a search over a sample of them gives a plan and one
/// over idealised choices a bound, with longer lists until the two meet.
/// </para>
/// <para>
/// Limits: a search that cannot end in a proof, and each that breaks a tie, gets a fixed number of steps. So on a very
/// large problem the bound may stay short of the plan, and a tie may be broken less well.
/// </para>
/// </remarks>
/// <param name="budget">The most that any search will allow.</param>
/// <param name="idleHazard">The system's hazard if nothing is done.</param>
internal sealed class Optimiser(SearchSpace space, double budget, double idleHazard, int? firstChoiceLimit)
{
    // The limit on a list of choices grows by this factor in each round, so that the earlier rounds cost little beside
    // the last, and up to what memory allows.
    private const int MaxChoiceLimit = 1 << 21;
    private const int ChoiceLimitGrowth = 8;

    // A tie changes the objective by nothing, so it is worth about a third of a second.
    private const long StepsForTies = 30_000_000;

    // A search over sampled choices, or with a plan in doubt, proves nothing, and longer lists are a better use of the
    // time. One over idealised choices gives the bound, so it gets more.
    private const long StepsWithoutProof = 50_000_000;
    private const long StepsForIdealBound = 4 * StepsWithoutProof;

    // Each try at a first plan is brief, since the next has more slack and is easier.
    private const long StepsForFirstPlan = 1_000_000;

    // Between the share of the tolerance that a search uses up and all of it, so that a closed search counts as closed
    // here and as proved in the result.
    private const double ToleranceToStop = 0.97;

    // The quadrature's error is an estimate, not a bound.
    private const double QuadratureSafety = 10;

    // Where a load within its cap may still not fit, a first plan is sought under these shares of the cap in turn. The
    // early steps are small, since slack costs reliability.
    private static readonly double[] LoadShares = [1, 0.998, 0.99, 0.97, 0.93, 0.85, 0.7, 0.5, 0.25];

    private StageTableCache tables = new(
        space,
        budget,
        firstChoiceLimit ?? ChoiceLimit.First(space),
        Shortening.Sample
    );
    private string? reason;

    public SearchSpace Space => space;

    public static Figures CapsOf(double? budget, double? minReliability) =>
        new Figures(
            budget ?? double.PositiveInfinity,
            double.PositiveInfinity,
            Precision.HazardOf(minReliability ?? 0),
            Deferred: double.PositiveInfinity
        ).Loosened();

    /// <summary>Lists the stages' choices now, which the first search would do otherwise.</summary>
    public StageTable Prepare() => tables.For(double.PositiveInfinity);

    /// <param name="start">A plan to beat.</param>
    public SearchOutcome Solve(Objective objective, Figures caps, CandidatePlan? start = null)
    {
        Measure[] measures = objective switch
        {
            Objective.MaxReliability => [Measure.Hazard, Measure.Cost],
            Objective.MinCost => [Measure.Cost, Measure.Hazard],
            _ => [Measure.Time, Measure.Cost, Measure.Hazard],
        };
        var outcome = Minimise(measures[0], caps, start, anyWillDo: false);
        for (var next = 1; next < measures.Length; next++)
        {
            if (outcome.Best is not { } best || outcome.Reason == LimitReachedException.TimeIsUp)
            {
                break;
            }
            caps = caps.With(
                measures[next - 1],
                Math.Min(caps[measures[next - 1]], best.Figures.Loosened()[measures[next - 1]])
            );
            var incumbent = Start(measures[next], caps, best);
            BreakTie(incumbent, measures.AsSpan(0, next + 1));
            outcome = outcome with { Best = incumbent.Best ?? best, Reason = reason };
        }

        tables.Forget();
        return outcome;
    }

    public SearchOutcome Minimise(Measure objective, Figures caps, CandidatePlan? start, bool anyWillDo)
    {
        // Where the mission's lengths could not be fitted closely, plans keep clear of the limit and bounds go beyond
        // it.
        var error = QuadratureSafety * space.Rule.Error;
        var incumbent = Start(objective, caps with { Hazard = caps.Hazard - error }, start);
        var firstTables = tables;
        var bound = 0.0;
        reason = null;
        tables.Forget();
        foreach (var share in space.Work.TasksMatter ? LoadShares : [])
        {
            if (incumbent.Best is null or { Options: [] } && reason is null)
            {
                Search(tables, incumbent, idealised: false, share, search => search.Spent < StepsForFirstPlan);
            }
        }

        while (reason is null)
        {
            var found = Search(tables, incumbent, idealised: false, loadShare: 1, search =>
                !(anyWillDo && incumbent.Best is not null)
                && (
                    search.Spent < StepsWithoutProof
                    || !(tables.AreShortened || incumbent.Doubt < incumbent.Beating(1)[objective])
                )
            );
            if (
                (!tables.AreShortened && (error == 0 || double.IsInfinity(caps.Hazard)))
                || (anyWillDo && incumbent.Best is not null)
            )
            {
                bound = Math.Max(bound, tables.AreShortened ? 0 : found);
                break;
            }

            if (reason is null)
            {
                var ideal = new StageTableCache(space, budget, tables.ChoiceLimit, Shortening.Idealise);
                var idealIncumbent = incumbent.CopyWithoutPlan(caps with { Hazard = caps.Hazard + error });
                bound = Math.Max(
                    bound,
                    Search(ideal, idealIncumbent, idealised: true, loadShare: 1, search =>
                        search.Spent < StepsForIdealBound
                    )
                );
            }

            var isOpen = incumbent.Best is null
                ? double.IsFinite(bound)
                : incumbent.Value - bound > ToleranceToStop * Figures.Tolerance(objective, incumbent.Value);
            if (!isOpen || !tables.AreShortened || tables.ChoiceLimit >= MaxChoiceLimit)
            {
                break;
            }

            tables = reason is null
                ? new(space, budget, ChoiceLimitGrowth * tables.ChoiceLimit, Shortening.Sample)
                : tables;
        }

        // The search for the objective comes next. It needs a plan from the short lists first, and the longest may not
        // even have been finished.
        tables = objective == Measure.Deferred ? firstTables : tables;
        return new(objective, incumbent.Best, Math.Max(0, bound - (objective == Measure.Hazard ? error : 0)), reason);
    }

    private void BreakTie(Incumbent incumbent, ReadOnlySpan<Measure> measures)
    {
        try
        {
            if (tables.Proof is not { } proof || !TieBreaker.TrySettle(proof, incumbent, measures, space))
            {
                Search(tables, incumbent, idealised: false, loadShare: 1, search => search.Spent < StepsForTies);
            }
        }
        catch (LimitReachedException limit)
        {
            reason = limit.Message;
        }
    }

    private Incumbent Start(Measure objective, Figures caps, CandidatePlan? start)
    {
        var incumbent = new Incumbent(space, objective, caps);
        if (space.Options.AllowsIdling)
        {
            incumbent.Offer(new CandidatePlan([], new(0, 0, idleHazard, space.Options.CountedAlerts), default));
        }

        incumbent.Offer(start);
        return incumbent;
    }

    private double Search(
        StageTableCache over,
        Incumbent incumbent,
        bool idealised,
        double loadShare,
        Func<BranchAndBound, bool> goOn
    )
    {
        var search = new BranchAndBound(space, over, incumbent, idealised);
        try
        {
            search.Run(WorkRange.Covering(space, incumbent.Objective, incumbent.Limits, loadShare), () => goOn(search));
        }
        catch (LimitReachedException limit)
        {
            reason = limit.Message;
        }

        return search.Bound;
    }
}
