using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>One listing of the plans near a relaxation's base, and what it has proved.</summary>
/// <param name="Covered">Every plan with at most this summed excess has been considered.</param>
/// <param name="Unlisted">The least objective of any of those that was passed over; infinity if none was.</param>
/// <param name="IsMisled">Whether rounding made the rows promise a plan that is not there, so that a longer list would not help.</param>
internal readonly record struct Round(double Covered, double Unlisted, bool IsMisled)
{
    /// <param name="cutoff">What a plan must be within for a proof to need it.</param>
    /// <param name="capacity">The most partial plans in each half.</param>
    public static Round Run(Relaxation relaxation, Incumbent incumbent, Figures cutoff, int capacity, bool idealised, Layout layout)
    {
        // Where the rows are not the whole truth, plans with equal totals are not alike, and the best by the rows may not do.
        var rowsDecide = !relaxation.IsCurved && (idealised || !layout.Work.TasksMatter);
        var moves = new Moves(relaxation, Math.Max(0, relaxation.Room(cutoff)), capacity / 2, signed: !rowsDecide, layout.Meter);
        using var first = new PartialPlans(moves, 0, moves.Covered, capacity, layout.Meter);
        using var second = new PartialPlans(moves, 1, first.Covered > 0 ? first.Covered : moves.Covered, capacity, layout.Meter);
        var pairing = new Pairing(relaxation, incumbent.Objective, layout.Meter);
        var unlisted = OfferBest(allowance: 0, wanted: 1);
        if (!rowsDecide)
        {
            unlisted = OfferBest(relaxation.Allowance(incumbent.Limits), wanted: capacity / 8);
        }

        return new(Math.Min(first.Covered, second.Covered), unlisted, rowsDecide
            && double.IsFinite(unlisted) && unlisted <= incumbent.Limits[incumbent.Objective]);

        double OfferBest(double allowance, int wanted)
        {
            var pairs = pairing.Best(first.All, second.All, incumbent.Limits, allowance, wanted);
            foreach (var (one, other, claim) in pairs.TakeWhile(pair => pair.Claim < incumbent.Value))
            {
                var made = new List<int>();
                first.CollectMoves(one, made);
                second.CollectMoves(other, made);
                incumbent.Offer(relaxation.Knapsack.Table, relaxation.Knapsack.Plan(moves.Picks(made)), claim, idealised);
            }

            return pairs.Count == wanted ? pairs[^1].Claim : double.PositiveInfinity;
        }
    }
}
