namespace SelMaint.Planning.Horizons;

/// <summary>The values of all components, which add up. Components that are charged alike share theirs.</summary>
/// <param name="scale">What they are multiplied by.</param>
internal sealed class LifeValues(ComponentValues[] byComponent, double scale)
{
    public long Size => byComponent.Distinct().Sum(values => values.Size);

    /// <summary>Gives every offer the value of the state that it leaves.</summary>
    public void Fill(BreakChoice choice, int later)
    {
        Span<Corner> corners = stackalloc Corner[StateGrid.MostCorners];
        for (var component = 0; component < byComponent.Length; component++)
        {
            var (first, end) = choice.OffersOf(component);
            for (var offer = first; offer < end; offer++)
            {
                choice.Values[offer] = scale * byComponent[component].Of(choice.Offers[offer].After, later, corners);
            }
        }
    }

    public double Of(int component, in Part part, int later) =>
        later == 0 ? 0 : scale * byComponent[component].Of(part, later, stackalloc Corner[StateGrid.MostCorners]);

    /// <summary>What the component's condition adds to its value.</summary>
    public double OfCondition(int component, in Part part, int later)
    {
        var grid = byComponent[component].Grid;
        return grid.ConditionOf(part) == 1
            ? 0
            : Of(component, part, later) - Of(component, grid.AtBaseline(part), later);
    }
}
