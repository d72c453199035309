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
/// Method: it runs one search for the objective, and then holds that and breaks ties by each further measure. The
/// search is a <see cref="SampledSearch"/> where every stage is small, and otherwise a <see cref="LargeStageSearch"/>.
/// </para>
/// <para>
/// Limits: a search that cannot end in a proof, and each that breaks a tie, gets a fixed number of steps. So on a very
/// large problem the bound may stay short of the plan, and a tie may be broken less well.
/// </para>
/// </remarks>
/// <param name="budget">The most that any search will allow.</param>
/// <param name="idleHazard">The system's hazard if nothing is done.</param>
/// <param name="firstChoiceLimit">If given, every stage is listed, however large, and at first with this limit.</param>
internal sealed class Optimiser(SearchSpace space, double budget, double idleHazard, int? firstChoiceLimit)
{
    // A tie changes the objective by nothing, so it is worth about a third of a second.
    private const long StepsForTies = 30_000_000;

    // About a fifth of a second, which may come after the time limit.
    private const long StepsForLeastHazard = 20_000_000;

    // The quadrature's error is an estimate, not a bound.
    private const double QuadratureSafety = 10;

    private readonly LargeStageSearch? large = firstChoiceLimit is null ? LargeStageSearch.For(space, budget) : null;
    private StageTableCache tables = new(
        space,
        budget,
        firstChoiceLimit ?? ChoiceLimit.First(space),
        Shortening.Sample
    );
    private string? reason;

    // Whether the last search ran its course on the listed stages, so that they can serve for ties too.
    private bool areListed;

    public SearchSpace Space => space;

    /// <summary>Whether some stage is too large to be listed at once.</summary>
    public bool HasLargeStage => large is not null;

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
    public SearchOutcome Solve(
        Objective objective,
        Figures caps,
        CandidatePlan? start = null,
        Persistence persistence = Persistence.UntilProved
    )
    {
        if (objective != Objective.MinCost || space.FailureCost == 0)
        {
            return SolveByMeasures(objective, caps, start, persistence);
        }

        var outcome = new FailureCostSearch(this, caps).Run(start, persistence);
        if (outcome is not { Best: { } best, Reason: null })
        {
            return outcome;
        }

        // Of the plans that are as reliable, the cheapest and then the most reliable.
        var asReliable = caps with { Hazard = Math.Min(caps.Hazard, best.Figures.Loosened().Hazard) };
        space.Effort.TryWithin(StepsForTies, () =>
            best = SolveByMeasures(objective, asReliable, best, persistence).Best ?? best
        );
        return outcome with { Best = best };
    }

    public SearchOutcome Minimise(Measure objective, Figures caps, CandidatePlan? start, Persistence persistence)
    {
        // Where the mission's lengths could not be fitted closely, plans keep clear of the limit and bounds go beyond
        // it.
        var error = QuadratureSafety * space.Rule.Error;
        var incumbent = Start(objective, caps with { Hazard = caps.Hazard - error }, start);
        var anyWillDo = persistence is Persistence.UntilAnyPlan or Persistence.Briefly;
        var sampled = new SampledSearch(space, tables, incumbent, caps, error, anyWillDo);
        reason = null;
        tables.Forget();
        try
        {
            large?.Run(incumbent, sampled, persistence);
            while (large is null && !sampled.IsFinished)
            {
                sampled.TryRound();
            }

            reason = sampled.GivenUpFor;
        }
        catch (LimitReachedException limit)
        {
            reason = limit.Message;
        }

        // The search for the objective comes next. It needs a plan from the short lists first, and the longest may not
        // even have been finished.
        tables = objective == Measure.Deferred ? tables : sampled.Tables;
        areListed = sampled.IsFinished && sampled.GivenUpFor is null;
        var bound = large?.Bound ?? sampled.Bound;
        reason = incumbent.Best is null && double.IsInfinity(bound) && !space.Effort.RanOut ? null : reason;
        var errorWeight = objective switch
        {
            Measure.Hazard => 1,
            Measure.PricedCost => space.HazardPrice,
            _ => 0,
        };
        return new(objective, incumbent.Best, Math.Max(0, bound - (errorWeight * error)), reason);
    }

    /// <summary>
    /// A hazard that no plan is below, with every stage at its ideal. It takes about as long as the check of a plan,
    /// and is 0 if it would take longer.
    /// </summary>
    public double LeastHazard()
    {
        var hazard = 0.0;
        try
        {
            space.Effort.TryWithin(StepsForLeastHazard, () =>
            {
                var ideal = tables.Anew(otherLimit: 1, Shortening.Idealise).For(double.PositiveInfinity);
                hazard = ideal.HazardOf([.. Enumerable.Range(0, ideal.Count)]);
            });
        }
        catch (LimitReachedException)
        {
            // The plan stands without a bound.
        }

        return Math.Max(0, (hazard * (1 - Precision.Rounding)) - (QuadratureSafety * space.Rule.Error));
    }

    private SearchOutcome SolveByMeasures(
        Objective objective,
        Figures caps,
        CandidatePlan? start,
        Persistence persistence
    )
    {
        Measure[] measures = objective switch
        {
            Objective.MaxReliability => [Measure.Hazard, Measure.Cost],
            Objective.MinCost => [Measure.Cost, Measure.Hazard],
            _ => [Measure.Time, Measure.Cost, Measure.Hazard],
        };
        var outcome = Minimise(measures[0], caps, start, persistence);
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

    private void BreakTie(Incumbent incumbent, ReadOnlySpan<Measure> measures)
    {
        try
        {
            if (large is not null && !areListed)
            {
                large.BreakTie(incumbent, StepsForTies);
            }
            else if (tables.Proof is not { } proof || !TieBreaker.TrySettle(proof, incumbent, measures, space))
            {
                var search = new BranchAndBound(space, tables, incumbent, idealised: false);
                search.Run(loadShare: 1, () => search.Spent < StepsForTies);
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
}
