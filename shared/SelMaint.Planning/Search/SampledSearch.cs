using SelMaint.Planning.Model;
using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// A <see cref="BranchAndBound"/> over the listed choices of every stage. Where a list has to be shortened, a search
/// over a sample of the choices gives a plan and one over idealised choices a bound, and each round has longer lists.
/// </summary>
/// <param name="caps">The limits, which the incumbent's may be a little within.</param>
/// <param name="error">By how much a hazard may be off, for the mission's lengths.</param>
internal sealed class SampledSearch(
    SearchSpace space,
    StageTableCache tables,
    Incumbent incumbent,
    Figures caps,
    double error,
    bool anyWillDo
)
{
    // The limit on a list of choices grows by this factor in each round, so that the earlier rounds cost little beside
    // the last, and up to what memory allows.
    private const int MaxChoiceLimit = 1 << 21;
    private const int ChoiceLimitGrowth = 8;

    // A search over sampled choices, or with a plan in doubt, proves nothing, and longer lists are a better use of the
    // time. One over idealised choices gives the bound, so it gets more.
    private const long StepsWithoutProof = 50_000_000;
    private const long StepsForIdealBound = 4 * StepsWithoutProof;

    // Each try at a first plan is brief, since the next has more slack and is easier.
    private const long StepsForFirstPlan = 1_000_000;

    // Where a load within its cap may still not fit, a first plan is sought under these shares of the cap in turn. The
    // early steps are small, since slack costs reliability.
    private static readonly double[] LoadShares = [1, 0.998, 0.99, 0.97, 0.93, 0.85, 0.7, 0.5, 0.25];

    private bool hasBegun;

    /// <summary>The longest lists so far.</summary>
    public StageTableCache Tables { get; private set; } = tables;

    /// <summary>No plan has a lower objective, but for the error. Infinity if there is no plan.</summary>
    public double Bound { get; private set; }

    /// <summary>Whether a further round would be of no use.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>The limit of size that ended it, if one did.</summary>
    public string? GivenUpFor { get; private set; }

    private bool IsSatisfied => anyWillDo && incumbent.Best is not null;

    /// <summary>
    /// One more round. False if it is broken off after so many steps, in which case the next repeats it.
    /// </summary>
    /// <exception cref="LimitReachedException">The effort's deadline or ceiling is passed.</exception>
    public bool TryRound(long steps = long.MaxValue)
    {
        try
        {
            return space.Effort.TryWithin(steps, Round);
        }
        catch (LimitReachedException limit) when (!space.Effort.IsExhausted)
        {
            IsFinished = true;
            GivenUpFor = limit.Message;
            return false;
        }
    }

    /// <summary>Takes a bound from every stage's ideal, which is quick to find however large the stage is.</summary>
    public void BoundRoughly() => SearchIdealised(choiceLimit: 1);

    private void Round()
    {
        foreach (var share in space.Work.TasksMatter && !hasBegun ? LoadShares : [])
        {
            if (incumbent.Best is null or { Options: [] })
            {
                var brief = new BranchAndBound(space, Tables, incumbent, idealised: false);
                brief.Run(share, () => brief.Spent < StepsForFirstPlan);
            }
        }

        hasBegun = true;
        SearchSampled();
        if (IsExact() || IsSatisfied)
        {
            IsFinished = true;
            return;
        }

        SearchIdealised(Tables.ChoiceLimit);
        IsFinished = incumbent.IsProvedBy(Bound) || !Tables.AreShortened || Tables.ChoiceLimit >= MaxChoiceLimit;
        Tables = IsFinished ? Tables : Tables.Anew(ChoiceLimitGrowth * Tables.ChoiceLimit, Shortening.Sample);
    }

    private bool IsExact() => !Tables.AreShortened && (error == 0 || double.IsInfinity(caps.Hazard));

    private void SearchSampled()
    {
        var search = new BranchAndBound(space, Tables, incumbent, idealised: false);
        try
        {
            search.Run(loadShare: 1, () => !IsSatisfied && (search.Spent < StepsWithoutProof || MayProve()));
        }
        finally
        {
            Bound = IsExact() ? Math.Max(Bound, search.Bound) : Bound;
        }

        bool MayProve() => !Tables.AreShortened && !(incumbent.Doubt < incumbent.Beating(1)[incumbent.Objective]);
    }

    private void SearchIdealised(int choiceLimit)
    {
        var ideal = incumbent.CopyWithoutPlan(caps with { Hazard = caps.Hazard + error });
        var search = new BranchAndBound(space, Tables.Anew(choiceLimit, Shortening.Idealise), ideal, idealised: true);
        try
        {
            search.Run(loadShare: 1, () => search.Spent < StepsForIdealBound);
        }
        finally
        {
            Bound = Math.Max(Bound, search.Bound);
        }
    }
}
