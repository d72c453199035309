namespace SelMaint.Planning.Horizons;

/// <summary>For a few components: tries every plan, and adds the value of the whole state that it leaves.</summary>
/// <param name="values">Null for one break at a time.</param>
/// <param name="conditions">What a sensor's reading adds, which the joint values have no room for.</param>
internal sealed class JointPolicy(JointValues? values, LifeValues? conditions) : IPolicy
{
    // Plans within this share of each other's worth tie, and the more reliable wins.
    private const double Rounding = 1e-9;

    public bool Choose(BreakChoice choice, int later)
    {
        for (var component = 0; component < choice.Picks.Length; component++)
        {
            var (first, end) = choice.OffersOf(component);
            for (var offer = first; offer < end; offer++)
            {
                choice.Values[offer] = conditions?.OfCondition(component, choice.Offers[offer].After, later) ?? 0;
            }
        }

        var corners = later > 0 ? values?.CornersOf(choice) : null;
        var tie = Rounding * choice.Design.NoPlanPenalty;
        var least = double.PositiveInfinity;
        var hazard = 0.0;
        Span<int> best = stackalloc int[choice.Picks.Length];
        choice.Picks.CopyTo(best);
        choice.Refresh();
        do
        {
            var worth = Worth(choice, corners, later);
            if (worth < least - tie || (worth <= least + tie && choice.Hazard < hazard * (1 - Rounding)))
            {
                least = worth;
                hazard = choice.Hazard;
                choice.Picks.CopyTo(best);
            }
        } while (TryNextPlan(choice));

        best.CopyTo(choice.Picks);
        choice.Refresh();
        return double.IsFinite(least) && !choice.IsStuck;
    }

    public double Worth(BreakChoice choice, int later) =>
        Worth(choice, later > 0 ? values?.CornersOf(choice) : null, later);

    private static bool TryNextPlan(BreakChoice choice)
    {
        for (var component = 0; component < choice.Picks.Length; component++)
        {
            var (first, end) = choice.OffersOf(component);
            var next = choice.Picks[component] + 1;
            choice.Pick(component, next < end ? next : first);
            if (next < end)
            {
                return true;
            }
        }

        return false;
    }

    private double Worth(BreakChoice choice, Corner[][]? corners, int later)
    {
        choice.Effort.Spend(4);
        var worth = choice.Search.Worth(new(choice.Design.FailureCost));
        return corners is null || double.IsInfinity(worth) ? worth : worth + values!.Of(choice, corners, later);
    }
}
