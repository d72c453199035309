using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>Triggers and propagating dependents whose order of failure matters jointly.</summary>
internal sealed class RaceCheck
{
    private readonly int[] dependents;
    private readonly int[] classOf;
    private readonly TriggerRace race;
    private readonly double[] logShares;

    private RaceCheck(int[] members, Func<int, int[]> guardsOf)
    {
        Triggers = [.. members.SelectMany(guardsOf).Distinct()];
        TriggerRace.CheckSize(Triggers.Length);
        dependents = [.. members.Except(Triggers)];
        int[] classes = [.. dependents.Select(Guards).Distinct()];
        classOf = Array.ConvertAll(dependents, dependent => Array.IndexOf(classes, Guards(dependent)));
        race = new TriggerRace(Array.ConvertAll(Triggers, Guards), classes);
        logShares = new double[race.Patterns];

        int Guards(int member) => guardsOf(member).Sum(trigger => 1 << Array.IndexOf(Triggers, trigger));
    }

    public int[] Triggers { get; }

    /// <summary>
    /// The race that each component is in, if any. The members of each are joined in <paramref name="sets"/>, which
    /// starts apart.
    /// </summary>
    /// <param name="isVital">Components that the system fails with, whenever and however they fail.</param>
    public static RaceCheck?[] FindAll(Roster roster, bool[] isVital, DisjointSets sets)
    {
        var racing = new SortedSet<int>();
        for (var component = 0; component < roster.Count; component++)
        {
            foreach (var trigger in GuardsOf(component))
            {
                sets.Join(component, trigger);
                racing.UnionWith([component, trigger]);
            }
        }

        var raceOf = new RaceCheck?[roster.Count];
        foreach (var members in racing.GroupBy(sets.Find))
        {
            var race = new RaceCheck([.. members], GuardsOf);
            foreach (var member in members)
            {
                raceOf[member] = race;
            }
        }

        return raceOf;

        int[] GuardsOf(int component) =>
            roster.Propagates(component) && !isVital[component]
                ? Array.FindAll(roster.Triggers[component], trigger => !isVital[trigger])
                : [];
    }

    public int[]? PivotOf(int member) => Triggers.Contains(member) ? Triggers : null;

    public double[]? SharesFor(int member) => Triggers.Contains(member) ? logShares : null;

    /// <summary>
    /// The hazard that a failure propagates. Given that none does, sets the dependents' hazards and the triggers'
    /// shares.
    /// </summary>
    public double Run(Wear[] wears, double length, double[] hazards, WorkMeter meter)
    {
        var grid = new RaceGrid(Triggers.Concat(dependents).Select(member => wears[member]), length, meter);
        var fatal = new double[race.Classes * (grid.Count + 1)];
        for (var index = 0; index < dependents.Length; index++)
        {
            var course = grid.Follow(wears[dependents[index]]);
            hazards[dependents[index]] = course.HazardIfHarmless;
            for (var node = 0; node <= grid.Count; node++)
            {
                fatal[(classOf[index] * (grid.Count + 1)) + node] += course.Fatal[node];
            }
        }

        return race.Run(grid, Array.ConvertAll(Triggers, trigger => grid.Follow(wears[trigger])), fatal, logShares);
    }
}
