using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <param name="Bound">No plan has a lower objective. Infinity if it is proved that there is no plan.</param>
/// <param name="Reason">What stopped the search, if anything did.</param>
internal sealed record Outcome(Measure Objective, Candidate? Best, double Bound, string? Reason);

/// <summary>
/// Runs the searches that one answer takes: first for the objective, then for the cheapest among equals and the most
/// reliable among those. Where a stage has too many choices to list, samples of them give a plan and idealised ones a
/// bound, in more detail until the two meet.
/// </summary>
/// <param name="budget">The most that any search will allow.</param>
/// <param name="idleHazard">The system's hazard if nothing is done.</param>
internal sealed class Optimiser(Layout layout, double budget, double idleHazard, int? firstDetail)
{
    private const int MaxDetail = 1 << 21;
    private const long StepsForTies = 30_000_000;
    private const long StepsWithoutProof = 50_000_000;
    private const long StepsForFirstPlan = 1_000_000;

    private static readonly double[] LoadShares = [1, 0.998, 0.99, 0.97, 0.93, 0.85, 0.7, 0.5, 0.25];

    private Tables tables = new(layout, budget, firstDetail ?? Detail.First(layout), Shortening.Sample);
    private string? reason;

    public Layout Layout => layout;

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
    public Outcome Solve(Objective objective, Figures caps, Candidate? start = null)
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

    public Outcome Minimise(Measure objective, Figures caps, Candidate? start, bool anyWillDo)
    {
        // Where the mission's lengths could not be fitted closely, plans keep clear of the limit and bounds go beyond
        // it.
        var blur = 10 * layout.Rule.Error;
        var incumbent = Start(objective, caps with { Hazard = caps.Hazard - blur }, start);
        var bound = 0.0;
        reason = null;
        tables.Forget();
        foreach (var share in layout.Work.TasksMatter ? LoadShares : [])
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
                (!tables.AreShortened && (blur == 0 || double.IsInfinity(caps.Hazard)))
                || (anyWillDo && incumbent.Best is not null)
            )
            {
                bound = Math.Max(bound, tables.AreShortened ? 0 : found);
                break;
            }

            if (reason is null)
            {
                var ideal = new Tables(layout, budget, tables.Detail, Shortening.Idealise);
                var shadow = incumbent.Shadow(caps with { Hazard = caps.Hazard + blur });
                bound = Math.Max(
                    bound,
                    Search(ideal, shadow, idealised: true, loadShare: 1, search => search.Spent < 4 * StepsWithoutProof)
                );
            }

            var isOpen = incumbent.Best is null
                ? double.IsFinite(bound)
                : incumbent.Value - bound > 0.97 * Figures.Tolerance(objective, incumbent.Value);
            if (!isOpen || !tables.AreShortened || tables.Detail >= MaxDetail)
            {
                break;
            }

            tables = reason is null ? new(layout, budget, 8 * tables.Detail, Shortening.Sample) : tables;
        }

        return new(objective, incumbent.Best, Math.Max(0, bound - (objective == Measure.Hazard ? blur : 0)), reason);
    }

    private void BreakTie(Incumbent incumbent, ReadOnlySpan<Measure> measures)
    {
        try
        {
            if (tables.Proof is not { } proof || !Ties.TrySettle(proof, incumbent, measures, layout))
            {
                Search(tables, incumbent, idealised: false, loadShare: 1, search => search.Spent < StepsForTies);
            }
        }
        catch (LimitReachedException limit)
        {
            reason = limit.Message;
        }
    }

    private Incumbent Start(Measure objective, Figures caps, Candidate? start)
    {
        var incumbent = new Incumbent(layout, objective, caps);
        if (layout.Options.AllowsIdling)
        {
            incumbent.Offer(new Candidate([], new(0, 0, idleHazard, layout.Options.CountedAlerts), default));
        }

        incumbent.Offer(start);
        return incumbent;
    }

    private double Search(
        Tables over,
        Incumbent incumbent,
        bool idealised,
        double loadShare,
        Func<BranchAndBound, bool> goOn
    )
    {
        var search = new BranchAndBound(layout, over, incumbent, idealised);
        try
        {
            search.Run(Scenario.Covering(layout, incumbent.Objective, incumbent.Limits, loadShare), () => goOn(search));
        }
        catch (LimitReachedException limit)
        {
            reason = limit.Message;
        }

        return search.Bound;
    }
}
