using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>Every plan up to some summed excess over a relaxation's base plan.</summary>
/// <remarks>
/// <para>
/// Method: the <see cref="Moves"/> away from the base are dealt into two halves. Each half's combinations are listed as
/// <see cref="PartialPlans"/>, and any two, one from each half, make a whole plan. So two lists of n stand for n²
/// plans, among which <see cref="MeetInTheMiddle"/> finds the best.
/// </para>
/// <para>
/// Limits: the capacity decides how much excess is <see cref="Covered"/>. Where the rows are not the whole truth about
/// a plan, only the best few by the rows are valued exactly, and the rest are reported as passed over.
/// </para>
/// </remarks>
internal sealed class PlanListing : IDisposable
{
    // Valuing a plan exactly costs much more than listing a partial one. This keeps the two growing together.
    private const int CapacityPerPlanValued = 8;

    private readonly SearchSpace space;
    private readonly bool idealised;
    private readonly Moves moves;
    private readonly PartialPlans first;
    private readonly PartialPlans second;

    /// <param name="limits">What a plan must be within to be of interest.</param>
    /// <param name="capacity">The most partial plans in each half.</param>
    public PlanListing(Relaxation relaxation, Figures limits, int capacity, bool idealised, SearchSpace space)
    {
        Relaxation = relaxation;
        Capacity = capacity;
        this.idealised = idealised;
        this.space = space;
        moves = new Moves(
            relaxation,
            Math.Max(0, relaxation.Room(limits)),
            capacity / 2,
            signed: !RowsDecide,
            space.Effort
        );
        first = new PartialPlans(moves, 0, moves.Covered, capacity, space.Effort);
        second = new PartialPlans(moves, 1, first.Covered > 0 ? first.Covered : moves.Covered, capacity, space.Effort);
    }

    public Relaxation Relaxation { get; }

    public int Capacity { get; }

    /// <summary>Every plan with at most this summed excess is listed, or one as good.</summary>
    public double Covered => Math.Min(first.Covered, second.Covered);

    // Where the rows are not the whole truth, plans with equal totals are not alike, and the best by the rows may not
    // do.
    private bool RowsDecide =>
        !Relaxation.IsCurved && Relaxation.Knapsack.Table.Units is null && (idealised || !space.Work.TasksMatter);

    /// <summary>Offers the best of the listed plans.</summary>
    /// <returns>
    /// The least objective of any that was passed over, or infinity; and whether rounding made the rows promise a plan
    /// that is not there, so that a longer list would not help.
    /// </returns>
    public (double PassedOver, bool IsMisled) OfferTo(Incumbent incumbent)
    {
        var passedOver = Offer(incumbent, allowance: 0, wanted: 1);
        return RowsDecide
            ? (passedOver, double.IsFinite(passedOver) && passedOver <= incumbent.Limits[incumbent.Objective])
            : (
                Offer(incumbent, Relaxation.Allowance(incumbent.Limits), wanted: Capacity / CapacityPerPlanValued),
                false
            );
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
    }

    private double Offer(Incumbent incumbent, double allowance, int wanted)
    {
        var pairs = new MeetInTheMiddle(
            Relaxation,
            incumbent.Objective,
            incumbent.Limits,
            allowance,
            wanted,
            space.Effort
        ).Best(first.All, second.All);
        var knapsack = Relaxation.Knapsack;
        var made = new List<int>();
        for (var index = 0; index < pairs.Length && pairs[index].Claim < incumbent.Value; index++)
        {
            made.Clear();
            first.CollectMoves(pairs[index].First, made);
            second.CollectMoves(pairs[index].Second, made);
            incumbent.Offer(knapsack.Table, knapsack.Plan(moves.Picks(made)), pairs[index].Claim, idealised);
        }

        return pairs.Length == wanted ? pairs[^1].Claim : double.PositiveInfinity;
    }
}
