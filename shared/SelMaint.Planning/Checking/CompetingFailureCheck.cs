using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>Triggers and propagating dependents whose order of failure matters jointly.</summary>
internal sealed class CompetingFailureCheck
{
    private readonly int[] dependents;
    private readonly int[] classOf;
    private readonly CompetingFailureModel competition;

    private CompetingFailureCheck(int[] members, Func<int, int[]> guardsOf, ComponentCatalog catalog)
    {
        Triggers = CompetingFailureModel.TriggersAmong(members, guardsOf, catalog);
        dependents = [.. members.Except(Triggers)];
        int[] classes = [.. dependents.Select(Guards).Distinct()];
        classOf = Array.ConvertAll(dependents, dependent => Array.IndexOf(classes, Guards(dependent)));
        competition = new CompetingFailureModel(Array.ConvertAll(Triggers, Guards), classes);
        LogShares = new double[competition.Patterns];

        int Guards(int member) => guardsOf(member).Sum(trigger => 1 << Array.IndexOf(Triggers, trigger));
    }

    public int[] Triggers { get; }

    /// <summary>For each set of failed triggers, as bits, its log probability in the last run.</summary>
    public double[] LogShares { get; }

    /// <summary>
    /// The competition that each component is in, if any. The members of each are joined in <paramref name="sets"/>,
    /// which starts apart.
    /// </summary>
    /// <param name="isVital">Components that the system fails with, whenever and however they fail.</param>
    public static CompetingFailureCheck?[] FindAll(ComponentCatalog catalog, bool[] isVital, DisjointSets sets)
    {
        var competing = new SortedSet<int>();
        for (var component = 0; component < catalog.Count; component++)
        {
            foreach (var trigger in GuardsOf(component))
            {
                sets.Join(component, trigger);
                competing.UnionWith([component, trigger]);
            }
        }

        var competitionOf = new CompetingFailureCheck?[catalog.Count];
        foreach (var members in competing.GroupBy(sets.Find))
        {
            var competition = new CompetingFailureCheck([.. members], GuardsOf, catalog);
            foreach (var member in members)
            {
                competitionOf[member] = competition;
            }
        }

        return competitionOf;

        int[] GuardsOf(int component) =>
            catalog.Propagates(component) && !isVital[component]
                ? Array.FindAll(catalog.Triggers[component], trigger => !isVital[trigger])
                : [];
    }

    public int[]? PivotOf(int member) => Triggers.Contains(member) ? Triggers : null;

    /// <summary>
    /// The hazard that a failure propagates. Given that none does, sets the dependents' hazards and the triggers'
    /// shares.
    /// </summary>
    public double Run(WearState[] wears, double length, double[] hazards, SolveEffort effort)
    {
        var grid = new TimeGrid(Triggers.Concat(dependents).Select(member => wears[member]), length, effort);
        var fatal = new double[competition.Classes * (grid.Count + 1)];
        for (var index = 0; index < dependents.Length; index++)
        {
            var curves = grid.Follow(wears[dependents[index]]);
            hazards[dependents[index]] = curves.HazardIfHarmless;
            for (var node = 0; node <= grid.Count; node++)
            {
                fatal[(classOf[index] * (grid.Count + 1)) + node] += curves.Fatal[node];
            }
        }

        return competition.Run(
            grid,
            Array.ConvertAll(Triggers, trigger => grid.Follow(wears[trigger])),
            fatal,
            LogShares
        );
    }
}
