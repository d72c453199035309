using SelMaint.Planning.Model;
using SelMaint.Planning.Search.Coupled;
using SelMaint.Planning.Search.Local;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Lets three searches take turns on a problem with stages that are too large to list at once. They share the best
/// plan, and the highest of their bounds holds.
/// </summary>
/// <remarks>
/// <para>
/// Method: a <see cref="LocalSearch"/> comes first, so that there is a good plan before any proof. A
/// <see cref="CoupledSearch"/> proves stages that are made of a few units. A <see cref="SampledSearch"/> lists them
/// after all, which suits those in which most choices are dominated, and all that the second cannot take. The turns
/// grow, and go by counted steps, so the outcome is the same on any machine until the clock ends it.
/// </para>
/// <para>Limits: unless both proving searches give up, it goes on until it has a proof or the time is up.</para>
/// </remarks>
internal sealed class LargeStageSearch(SearchSpace space, double budget, Func<Module, bool> isLarge)
{
    // About 30 ms for the first turn of the coupled search. Growth by this factor keeps the listings that are cut short
    // from costing more than the one that ends.
    private const long FirstTurn = 3_000_000;
    private const int TurnGrowth = 3;

    // The other two get these shares of a turn. Local search finds little after a few seconds, unless there is no plan.
    private const double ShareOfLocalSearch = 0.3;
    private const double ShareOfListing = 0.3;
    private const long MostLocalStepsWithPlan = 30_000_000;

    // About 15 ms, which mostly comes within a few percent of the best.
    private const long StepsForBriefSearch = 1_000_000;

    // Longer lists for a unit's members give tighter bounds, and slower nodes.
    private const int MostChoicesOfMember = 2048;

    private ImportanceModel? model;
    private StageTableCache? unitTables;
    private bool canBeCut = Units.CanCut(space, isLarge);

    /// <summary>No plan has a lower objective, by the last run.</summary>
    public double Bound { get; private set; }

    /// <summary>Null if every stage is small.</summary>
    public static LargeStageSearch? For(SearchSpace space, double budget)
    {
        var large = new HashSet<Module>(ReferenceEqualityComparer.Instance);
        large.UnionWith(space.Stages.Where(stage => ChoiceLimit.IsLarge(stage, space)));
        return large.Count == 0 ? null : new(space, budget, large.Contains);
    }

    /// <exception cref="LimitReachedException">The effort's deadline or ceiling is passed.</exception>
    public void Run(Incumbent incumbent, SampledSearch sampled, Persistence persistence)
    {
        Bound = 0;
        var local = new LocalSearch(space, model ??= new(space), incumbent);
        if (persistence == Persistence.Briefly)
        {
            local.Run(StepsForBriefSearch, () => incumbent.Best is null);
            return;
        }

        CoupledSearch? coupled = null;
        try
        {
            for (var turn = FirstTurn; IsOpen(); turn = Math.Min(TurnGrowth * turn, long.MaxValue / 8))
            {
                var localSteps = (long)(ShareOfLocalSearch * turn);
                local.Run(incumbent.Best is null ? localSteps : Math.Min(localSteps, MostLocalStepsWithPlan), IsOpen);
                coupled ??= IsOpen() ? Start(incumbent) : null;
                var isCoupledOpen = coupled is not null && Continue(coupled, turn, IsOpen);
                Bound = Math.Max(Bound, coupled?.Bound ?? 0);
                if (turn == FirstTurn && coupled is null && IsOpen())
                {
                    sampled.BoundRoughly();
                }

                var givesUp = persistence == Persistence.WhileHopeful && incumbent.Best is null && turn > FirstTurn;
                if (givesUp || (!isCoupledOpen && sampled.IsFinished))
                {
                    break;
                }

                if (IsOpen() && !sampled.IsFinished && (turn > FirstTurn || !isCoupledOpen))
                {
                    sampled.TryRound(isCoupledOpen ? (long)(ShareOfListing * turn) : null);
                }
            }
        }
        finally
        {
            Bound = Math.Max(Bound, Math.Max(sampled.Bound, coupled?.Bound ?? 0));
        }

        bool IsOpen() =>
            !(persistence == Persistence.UntilAnyPlan && incumbent.Best is not null)
            && !incumbent.IsProvedBy(Math.Max(Bound, sampled.Bound));
    }

    /// <summary>Looks for a better plan for about so many steps, for a measure that only breaks a tie.</summary>
    public void BreakTie(Incumbent incumbent, long steps)
    {
        if (Start(incumbent) is { } coupled)
        {
            Continue(coupled, steps, () => true);
        }
        else
        {
            new LocalSearch(space, model!, incumbent).Run((long)(ShareOfLocalSearch * steps), () => true);
        }
    }

    private CoupledSearch? Start(Incumbent incumbent)
    {
        if (canBeCut && unitTables is null)
        {
            var units = new Units(space, budget, isLarge, MostChoicesOfMember);
            unitTables = new(space, budget, ChoiceLimit.Finest, Shortening.Sample, units);
        }

        return canBeCut ? new(space, unitTables!, incumbent) : null;
    }

    // False if it can do no more.
    private bool Continue(CoupledSearch coupled, long steps, Func<bool> goOn)
    {
        var end = space.Effort.Spent + steps;
        try
        {
            coupled.Run(() => canBeCut && space.Effort.Spent < end && goOn());
        }
        catch (LimitReachedException) when (!space.Effort.IsExhausted)
        {
            canBeCut = false;
        }

        return canBeCut && !coupled.IsFinished;
    }
}
