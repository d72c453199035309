using SelMaint.Planning.Stages;

namespace SelMaint.Planning.Search;

/// <summary>
/// Chooses among equals without a search of its own. The listing that proved a plan best mostly holds every plan that
/// ties with it too, or soon does; prices found afresh for the next measure would spend the tolerance of the first, and
/// leave far more plans to list.
/// </summary>
internal static class TieBreaker
{
    // A listing is grown only a little, and only if it nearly covers the room. Beyond that a search with prices of its
    // own is the better bet. None of these changes what counts as proved.
    private const int MaxGrowths = 2;
    private const int MaxCapacity = 1 << 17;
    private const int CapacityGrowth = 4;
    private const double MaxRoomOverCovered = 3;

    /// <summary>True if the incumbent's plan is then proved best.</summary>
    /// <param name="proof">A listing whose relaxation holds every plan within the incumbent's limits.</param>
    /// <param name="measures">The incumbent's objective and those before it.</param>
    public static bool TrySettle(
        PlanListing proof,
        Incumbent incumbent,
        ReadOnlySpan<Measure> measures,
        SearchSpace space
    )
    {
        // With a crew or an overrun to pay for, a plan's cost is more than a sum over its stages.
        if (space.Work.CostPerPerson > 0 || space.Work.CostPerOverrun > 0)
        {
            return false;
        }

        // A listing tells plans apart only by its rows.
        var relaxation = proof.Relaxation;
        foreach (var measure in measures)
        {
            if (measure != Measure.Time && !Array.Exists(relaxation.Rows, row => row.Measure == measure))
            {
                var resolution = space.CostResolution;
                relaxation = relaxation.WithUnpriced(
                    measure == Measure.Cost
                        ? new(measure, new(resolution.Unit, 0, 0), space.Setup, resolution.Step)
                        : new(measure, new(0, 0, 1), 0)
                );
            }
        }

        using var anew =
            relaxation == proof.Relaxation
                ? null
                : new PlanListing(relaxation, incumbent.Limits, proof.Capacity, idealised: false, space);
        return TrySettle(anew ?? proof, incumbent, MaxGrowths, space);
    }

    private static bool TrySettle(PlanListing listing, Incumbent incumbent, int growths, SearchSpace space)
    {
        if (listing.OfferTo(incumbent).IsMisled)
        {
            return false;
        }

        var cutoff = incumbent.Beating(BranchAndBound.ToleranceUsed);
        var room = listing.Relaxation.Room(cutoff);
        if (
            room <= listing.Covered
            || room > MaxRoomOverCovered * listing.Covered
            || growths == 0
            || listing.Capacity >= MaxCapacity
        )
        {
            return room <= listing.Covered;
        }

        using var longer = new PlanListing(
            listing.Relaxation,
            cutoff,
            CapacityGrowth * listing.Capacity,
            idealised: false,
            space
        );
        return TrySettle(longer, incumbent, growths - 1, space);
    }
}
