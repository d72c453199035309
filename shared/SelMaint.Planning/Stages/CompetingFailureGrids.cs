using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// A composite module's competition on grids that serve every option of its members, one grid for each length of the
/// mission.
/// </summary>
internal sealed class CompetingFailureGrids
{
    // Every choice carries this many values, so beyond it not even a few choices fit into a list.
    private const int MaxWidth = 2_000_000;

    private readonly CompetingFailureModel model;
    private readonly TimeGrid[] grids;
    private readonly int[] starts;
    private readonly Dictionary<WearState, FailureCurves[]> triggerCurves = [];

    public CompetingFailureGrids(CompositeModule composite, SearchSpace space)
    {
        model = composite.CompetingFailures!.Model;
        WearState[] wears =
        [
            .. composite
                .Parts.OfType<ComponentModule>()
                .Where(unit => unit.Class >= 0)
                .Select(unit => unit.Component)
                .Concat(composite.CompetingFailures.Triggers)
                .Select(space.Options.Of)
                .SelectMany(options => Enumerable.Range(options.First, options.End - options.First))
                .Select(option => space.Options[option].Wear),
        ];
        grids = Array.ConvertAll(space.Rule.Lengths, length => new TimeGrid(wears, length, space.Effort));
        starts = new int[grids.Length + 1];
        for (var node = 0; node < grids.Length; node++)
        {
            starts[node + 1] = starts[node] + (model.Classes * (grids[node].Count + 1));
        }

        if (Width > MaxWidth)
        {
            throw new LimitReachedException(LimitReachedException.OutOfRoom);
        }
    }

    /// <summary>
    /// How many values the competition adds to a choice: each class's hazard of having propagated, at each moment of
    /// each grid.
    /// </summary>
    public int Width => starts[^1];

    /// <summary>
    /// Writes the values of a dependent's option: its risks given that it does no harm, and its class's share of the
    /// competition's.
    /// </summary>
    public void Dependent(WearState wear, int itsClass, Span<double> values)
    {
        values.Clear();
        for (var node = 0; node < grids.Length; node++)
        {
            var curves = grids[node].Follow(wear);
            values[node] = EncodedRisk.FromHazard(curves.HazardIfHarmless);
            curves.Fatal.CopyTo(values[((2 * grids.Length) + starts[node] + (itsClass * curves.Fatal.Length))..]);
        }
    }

    /// <summary>The triggers' curves at each length.</summary>
    public FailureCurves[][] Triggers(WearState[] wears)
    {
        foreach (var wear in wears.Where(wear => !triggerCurves.ContainsKey(wear)))
        {
            triggerCurves[wear] = Array.ConvertAll(grids, grid => grid.Follow(wear));
        }

        return
        [
            .. Enumerable
                .Range(0, grids.Length)
                .Select(node => Array.ConvertAll(wears, wear => triggerCurves[wear][node])),
        ];
    }

    /// <inheritdoc cref="CompetingFailureModel.Run"/>
    public double Run(int node, FailureCurves[] triggers, ReadOnlySpan<double> fatal, Span<double> logShares) =>
        model.Run(grids[node], triggers, fatal[starts[node]..starts[node + 1]], logShares);
}
