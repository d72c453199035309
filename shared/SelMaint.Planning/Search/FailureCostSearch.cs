using SelMaint.Planning.Model;

namespace SelMaint.Planning.Search;

/// <summary>
/// Finds and proves the plan with the least cost + F · (1 − e^(−hazard)), where F is the cost of a failed mission.
/// </summary>
/// <remarks>
/// <para>
/// Method: outer approximation in the plane of hazard and cost. A search for the least cost + λ · hazard proves a line
/// that no plan lies below. The objective is concave, so above those lines it is least at one of their corners, which
/// is the bound. The next λ is the objective's slope at that corner. Its line either cuts the corner off, or comes with
/// a plan that is as good as the corner.
/// </para>
/// <para>Limits: it takes several searches, and each gets half of the time that is left.</para>
/// </remarks>
internal sealed class FailureCostSearch(Optimiser optimiser, Figures caps)
{
    // About five are usual. This only ends the loop.
    private const int MaxSearches = 100;
    private const double ShareOfTimeLeft = 0.5;

    private readonly double failureCost = optimiser.Space.FailureCost;

    // Each says that cost + Price · hazard is at least Least. The first says that no cost is negative.
    private readonly List<(double Price, double Least)> lines = [(0, 0)];

    public static double TotalOf(Figures figures, double failureCost) =>
        figures.Cost + (failureCost * Precision.Failure(figures.Hazard));

    /// <returns>An outcome whose bound is on the cost with that of failure.</returns>
    public SearchOutcome Run(CandidatePlan? start, Persistence persistence)
    {
        var best = start;
        var corner = LowestCorner();
        var tried = new HashSet<double>();
        string? reason = null;
        while (tried.Count < MaxSearches && tried.Add(corner.Hazard) && !IsProved(best, corner.Total))
        {
            var price = failureCost * Math.Exp(-corner.Hazard);
            var outcome = Search(price, best, persistence);
            if (outcome.Best is not { } found)
            {
                return outcome with { Objective = Measure.Cost };
            }

            best = best is null || Total(found) < Total(best) ? found : best;
            reason ??= outcome.Reason;
            lines.Add((price, outcome.Bound));
            corner = LowestCorner();
            if (optimiser.Space.Effort.IsExhausted)
            {
                break;
            }
        }

        return new(Measure.Cost, best, corner.Total, reason);
    }

    private SearchOutcome Search(double price, CandidatePlan? start, Persistence persistence)
    {
        var effort = optimiser.Space.Effort;
        var deadline = effort.Deadline;
        optimiser.Space.HazardPrice = price;
        effort.Deadline -= (1 - ShareOfTimeLeft) * (deadline - effort.Elapsed);
        var outcome = optimiser.Minimise(Measure.PricedCost, caps, start, persistence);
        effort.Deadline = deadline;
        return outcome is { Best: null, Reason: LimitReachedException.TimeIsUp }
            ? optimiser.Minimise(Measure.PricedCost, caps, start, persistence)
            : outcome;
    }

    private double Total(CandidatePlan plan) => TotalOf(plan.Figures, failureCost);

    private bool IsProved(CandidatePlan? best, double bound) =>
        best is not null
        && Total(best) - bound <= BranchAndBound.ToleranceUsed * Figures.Tolerance(Measure.Cost, Total(best));

    private (double Total, double Hazard) LowestCorner()
    {
        var crossings =
            from flat in lines
            from steep in lines
            where steep.Price > flat.Price
            select (steep.Least - flat.Least) / (steep.Price - flat.Price);
        return crossings
            .Append(0)
            .Append(caps.Hazard)
            .Where(hazard => hazard >= 0 && hazard <= caps.Hazard && double.IsFinite(hazard))
            .Min(hazard => (LeastCostAt(hazard) + (failureCost * Precision.Failure(hazard)), hazard));
    }

    private double LeastCostAt(double hazard) => lines.Max(line => line.Least - (line.Price * hazard));
}
