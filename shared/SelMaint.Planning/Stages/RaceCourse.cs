using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// An assembly's race on grids that serve every option of its members, one grid for each length of the mission.
/// </summary>
internal sealed class RaceCourse
{
    private readonly TriggerRace model;
    private readonly RaceGrid[] grids;
    private readonly int[] starts;
    private readonly Dictionary<Wear, Course[]> triggerCourses = [];

    public RaceCourse(Assembly assembly, Layout layout)
    {
        model = assembly.Race!.Model;
        Wear[] wears =
        [
            .. assembly
                .Parts.OfType<Unit>()
                .Where(unit => unit.Class >= 0)
                .Select(unit => unit.Component)
                .Concat(assembly.Race.Triggers)
                .Select(layout.Options.Of)
                .SelectMany(options => Enumerable.Range(options.First, options.End - options.First))
                .Select(option => layout.Options[option].Wear),
        ];
        grids = Array.ConvertAll(layout.Rule.Lengths, length => new RaceGrid(wears, length, layout.Meter));
        starts = new int[grids.Length + 1];
        for (var node = 0; node < grids.Length; node++)
        {
            starts[node + 1] = starts[node] + (model.Classes * (grids[node].Count + 1));
        }

        if (Width > 2_000_000)
        {
            throw new LimitReachedException(LimitReachedException.OutOfRoom);
        }
    }

    /// <summary>
    /// How many values the race adds to a choice: each class's hazard of having propagated, at each moment of each
    /// grid.
    /// </summary>
    public int Width => starts[^1];

    /// <summary>
    /// Writes the values of a dependent's option: its risks given that it does no harm, and its class's share of the
    /// race's.
    /// </summary>
    public void Dependent(Wear wear, int itsClass, Span<double> values)
    {
        values.Clear();
        for (var node = 0; node < grids.Length; node++)
        {
            var course = grids[node].Follow(wear);
            values[node] = Risk.FromHazard(course.HazardIfHarmless);
            course.Fatal.CopyTo(values[((2 * grids.Length) + starts[node] + (itsClass * course.Fatal.Length))..]);
        }
    }

    /// <summary>The triggers' courses at each length.</summary>
    public Course[][] Triggers(Wear[] wears)
    {
        foreach (var wear in wears.Where(wear => !triggerCourses.ContainsKey(wear)))
        {
            triggerCourses[wear] = Array.ConvertAll(grids, grid => grid.Follow(wear));
        }

        return
        [
            .. Enumerable
                .Range(0, grids.Length)
                .Select(node => Array.ConvertAll(wears, wear => triggerCourses[wear][node])),
        ];
    }

    /// <inheritdoc cref="TriggerRace.Run"/>
    public double Run(int node, Course[] triggers, ReadOnlySpan<double> fatal, Span<double> logShares) =>
        model.Run(grids[node], triggers, fatal[starts[node]..starts[node + 1]], logShares);
}
