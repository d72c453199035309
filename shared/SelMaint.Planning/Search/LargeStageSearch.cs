using SelMaint.Planning.Model;
using SelMaint.Planning.Search.Coupled;
using SelMaint.Planning.Search.Local;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Lets three searches take turns on a problem with stages that may be too large to list. They share the best plan, and
/// the highest of their bounds holds.
/// </summary>
/// <remarks>
/// <para>
/// Method: a <see cref="SampledSearch"/> gets a moment to list the stages after all. If that is not enough, a
/// <see cref="LocalSearch"/> follows, so that there is a good plan before any proof. A <see cref="CoupledSearch"/> then
/// proves stages that are made of a few units, and listing goes on for those in which most choices are dominated. The
/// turns grow, and go by counted steps, so the outcome is the same on any machine until the clock ends it.
/// </para>
/// <para>Limits: unless both proving searches give up, it goes on until it has a proof or the time is up.</para>
/// </remarks>
internal sealed class LargeStageSearch(SearchSpace space, double budget, Module[] suspects)
{
    // About 7 ms, which is enough where nearly all choices are dominated, as among like parts with round prices.
    private const long StepsForListingAtOnce = 500_000;

    // About 40 ms for the first turn of the coupled search. Growth by this factor keeps the listings that are cut short
    // from costing more than the one that ends.
    private const long FirstTurn = 3_000_000;
    private const int TurnGrowth = 3;

    // The other two get these shares of a turn. Local search finds little after a few seconds, unless there is no plan.
    private const double ShareOfLocalSearch = 0.3;
    private const double ShareOfListing = 0.3;
    private const long MostLocalStepsWithPlan = 30_000_000;

    // About 15 ms, which mostly comes within a few percent of the best.
    private const long StepsForBriefSearch = 1_000_000;

    // Longer lists for a unit's members give tighter bounds, and a train of 30 fits into the longest. Listing them
    // takes time by their length and the number of components, which the last keeps to some tenths of a second.
    private const int ShortestMemberList = 256;
    private const int LongestMemberList = 16_384;
    private const int ComponentsTimesChoices = 2_500_000;

    private readonly Dictionary<Shortening, StageTableCache> unitTables = [];
    private ImportanceModel? model;
    private HashSet<Module>? large;
    private bool listsAtOnce = true;
    private bool haveUnitsFailed;

    /// <summary>No plan has a lower objective, by the last run.</summary>
    public double Bound { get; private set; }

    private HashSet<Module> Large =>
        large ??= new(LargeStages.Among(suspects, space, budget), ReferenceEqualityComparer.Instance);

    /// <summary>Null if every stage is small.</summary>
    public static LargeStageSearch? For(SearchSpace space, double budget) =>
        LargeStages.Suspects(space) is { Length: > 0 } suspects ? new(space, budget, suspects) : null;

    /// <exception cref="LimitReachedException">The effort's deadline or ceiling is passed.</exception>
    public void Run(Incumbent incumbent, SampledSearch sampled, Persistence persistence)
    {
        Bound = 0;
        CoupledSearch? coupled = null;
        try
        {
            listsAtOnce = listsAtOnce && sampled.TryRound(StepsForListingAtOnce) && sampled.IsFinished;
            if (!IsOpen())
            {
                return;
            }

            var local = new LocalSearch(space, model ??= new(space), incumbent);
            local.Run(StepsForBriefSearch, IsOpen);
            for (var turn = FirstTurn; persistence != Persistence.Briefly && IsOpen(); turn = Grown(turn))
            {
                coupled ??= Start(incumbent, ignoresTasks: true);
                var isCoupledOpen = coupled is not null && Continue(coupled, turn, IsOpen);
                Bound = Math.Max(Bound, coupled?.Bound ?? 0);
                if (coupled is { IsFinished: true, IgnoresTasks: true } && IsOpen())
                {
                    coupled = Start(incumbent, ignoresTasks: false);
                    isCoupledOpen = true;
                }

                var givesUp = persistence == Persistence.WhileHopeful && incumbent.Best is null && turn > FirstTurn;
                if (!IsOpen() || givesUp || (!isCoupledOpen && sampled.IsFinished))
                {
                    return;
                }

                // Where every stage can be listed, that will soon beat any local search.
                if (Large.Count > 0)
                {
                    var steps = (long)(ShareOfLocalSearch * Grown(turn));
                    local.Run(incumbent.Best is null ? steps : Math.Min(steps, MostLocalStepsWithPlan), IsOpen);
                }

                if (turn == FirstTurn && coupled is null && Large.Count > 0 && IsOpen())
                {
                    sampled.BoundRoughly();
                }

                if (IsOpen() && !sampled.IsFinished && (turn > FirstTurn || !isCoupledOpen))
                {
                    sampled.TryRound(isCoupledOpen ? (long)(ShareOfListing * turn) : long.MaxValue);
                }
            }
        }
        finally
        {
            Bound = Math.Max(Bound, Math.Max(sampled.Bound, coupled?.Bound ?? 0));
        }

        bool IsOpen() =>
            (incumbent.Best is null || persistence is Persistence.UntilProved or Persistence.WhileHopeful)
            && !incumbent.IsProvedBy(Math.Max(Bound, sampled.Bound));
    }

    /// <summary>Looks for a better plan for about so many steps, for a measure that only breaks a tie.</summary>
    public void BreakTie(Incumbent incumbent, long steps)
    {
        if (Start(incumbent, ignoresTasks: true) is { } coupled)
        {
            Continue(coupled, steps, () => true);
        }
        else
        {
            new LocalSearch(space, model ??= new(space), incumbent).Run((long)(ShareOfLocalSearch * steps), () => true);
        }
    }

    private static long Grown(long turn) => TurnGrowth * Math.Min(turn, long.MaxValue / (2 * TurnGrowth));

    // Null if no stage need be cut into units, or if one cannot be. Where tasks matter, lists that ignore them are far
    // shorter, and mostly enough.
    private CoupledSearch? Start(Incumbent incumbent, bool ignoresTasks)
    {
        if (haveUnitsFailed || Large.Count == 0 || !Units.CanCut(space, Large.Contains))
        {
            return null;
        }

        var lists = ignoresTasks && space.Work.TasksMatter ? Shortening.Idealise : Shortening.Sample;
        if (!unitTables.TryGetValue(lists, out var tables))
        {
            var mostChoices = Math.Clamp(
                ComponentsTimesChoices / space.Options.Components,
                ShortestMemberList,
                LongestMemberList
            );
            tables = new(
                space,
                budget,
                ChoiceLimit.Finest,
                lists,
                new(space, budget, Large.Contains, mostChoices, lists)
            );
            unitTables[lists] = tables;
        }

        return new(space, tables, incumbent);
    }

    // False if it can do no more.
    private bool Continue(CoupledSearch coupled, long steps, Func<bool> goOn)
    {
        var end = space.Effort.Spent + steps;
        try
        {
            coupled.Run(() => !haveUnitsFailed && space.Effort.Spent < end && goOn());
        }
        catch (LimitReachedException) when (!space.Effort.IsExhausted)
        {
            haveUnitsFailed = true;
        }

        return !haveUnitsFailed && !coupled.IsFinished;
    }
}
