using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Breaks a structure into independent stages in series, and those into modules, as finely as shared components and
/// isolation allow.
/// </summary>
/// <remarks>
/// <para>
/// Method: <see cref="SeriesFactors"/> takes out what the system cannot do without. Dutuit and Rauzy's dates of visits
/// then show, in one pass, which gates share nothing with the rest. Parts that still share something, or whose failures
/// compete, are joined in one decision diagram. A shared gate is never copied, so the work goes by the size of the
/// file.
/// </para>
/// <para>
/// Limits: it goes by how the structure is written, and does not look for an equivalent that would split further.
/// </para>
/// </remarks>
internal sealed class ModularDecomposition
{
    private readonly ComponentCatalog catalog;
    private readonly SolveEffort effort;
    private readonly bool[] essential;

    // For a component whose time of failure matters, the gate that stands for all those that it competes with.
    private readonly Gate?[] competitionOf;
    private readonly HashSet<Gate> opened = [];
    private readonly Dictionary<(int Needed, int Parts), DecisionDiagram> votes = [];

    private ModularDecomposition(ComponentCatalog catalog, SolveEffort effort)
    {
        this.catalog = catalog;
        this.effort = effort;
        essential = new bool[catalog.Count];
        competitionOf = new Gate?[catalog.Count];
    }

    public static Module[] Stages(Problem problem, ComponentCatalog catalog, SolveEffort effort) =>
        new ModularDecomposition(catalog, effort).Split(problem);

    private Module[] Split(Problem problem)
    {
        var reader = new GateReader(problem, catalog, effort);
        var whole = new Gate(1, [reader.Read(problem.Structure)]);
        whole = reader.HasRepeats ? new SeriesFactors(effort).Of(whole) : whole;
        whole = whole.Flattened(reader.HasRepeats ? whole.Shared() : []);
        if (!reader.HasRepeats && !catalog.HasIsolation && !catalog.AnyPropagates)
        {
            return Array.ConvertAll(whole.Parts, Build);
        }

        var shared = whole.Shared();
        foreach (var part in whole.Parts.Where(part => part.Component >= 0 && !shared.Contains(part)))
        {
            essential[part.Component] = true;
        }

        // A component that the structure does not need may still need an action, or propagate a failure.
        var unneeded = Enumerable.Range(0, catalog.Count).Except(whole.BottomUp().Select(gate => gate.Component));
        Gate[] series = [.. whole.Parts, .. unneeded.Select(component => new Gate(0, [new Gate(component)]))];
        FindCompetitions();
        MarkLinks(new Gate(series.Length, series));
        return Independent(series, inSeries: true);
    }

    // The triggers whose time of failure matters to a component.
    private int[] Guards(int component) =>
        catalog.Propagates(component) && !essential[component]
            ? Array.FindAll(catalog.Triggers[component], trigger => !essential[trigger])
            : [];

    private void FindCompetitions()
    {
        var sets = new DisjointSets(catalog.Count);
        var competing = new SortedSet<int>();
        for (var component = 0; component < catalog.Count; component++)
        {
            foreach (var trigger in Guards(component))
            {
                competing.UnionWith([component, trigger]);
                sets.Join(component, trigger);
            }
        }

        foreach (var component in competing)
        {
            competitionOf[component] = competitionOf[sets.Find(component)] ?? new Gate(component);
        }
    }

    private bool Competes(Gate gate) => gate.Component >= 0 && competitionOf[gate.Component] is not null;

    // Components that compete are as closely tied as two mentions of one.
    private Gate LinkOf(Gate gate) => Competes(gate) ? competitionOf[gate.Component]! : gate;

    // In a walk from the top, all that is below an independent gate is met while that gate is first being visited.
    private void MarkLinks(Gate whole)
    {
        var met = new Dictionary<Gate, (int First, int Last)>();
        var visits = new List<(Gate Gate, int Entered, int Left)>();
        var date = 0;
        Visit(whole);
        foreach (var (gate, entered, left) in visits)
        {
            var first = gate.Parts.Min(part => met[LinkOf(part)].First);
            var last = gate.Parts.Max(part => met[LinkOf(part)].Last);
            gate.IsLinked = first < entered || last > left;
            met[gate] = (Math.Min(first, entered), Math.Max(last, met[gate].Last));
            effort.Spend(20 * gate.Parts.Length);
        }

        void Visit(Gate gate)
        {
            var entered = ++date;
            var isNew = !met.TryGetValue(LinkOf(gate), out var dates);
            met[LinkOf(gate)] = (isNew ? entered : dates.First, entered);
            gate.IsLinked = Competes(gate);
            if (isNew && gate.Component < 0)
            {
                Array.ForEach(gate.Parts, Visit);
                visits.Add((gate, entered, date));
            }
        }
    }

    private Module[] Independent(Gate[] parts, bool inSeries)
    {
        var groups = Array.Exists(parts, part => part.IsLinked) ? DisjointSets.Connected(parts, Links) : null;
        var modules = new Module[groups?.Count ?? parts.Length];
        for (var index = 0; index < modules.Length; index++)
        {
            modules[index] = groups?[index] switch
            {
                null => Build(parts[index]),
                [var only] => Build(only),
                var group => Entangled(inSeries ? group.Count : 1, [.. group]),
            };
        }

        return modules;
    }

    // What a part touches. A gate that an earlier part has opened stands for all that is in it.
    private IEnumerable<Gate> Links(Gate part) =>
        new Gate(1, [part]).BottomUp(gate => gate.IsLinked && opened.Add(gate))[..^1].Select(LinkOf);

    private Module Build(Gate gate)
    {
        if (gate.Component >= 0)
        {
            return new ComponentModule(
                gate.Component,
                catalog.Propagates(gate.Component) && !essential[gate.Component]
            );
        }

        if (
            !gate.IsSeries
            && !gate.IsParallel
            && gate.Parts.Distinct().Count(part => !part.IsLinked) < gate.Parts.Length
        )
        {
            return Entangled(gate.Needed, gate.Parts);
        }

        var parts = Independent(gate.Parts, gate.IsSeries);
        var vote = (Needed: gate.IsSeries ? parts.Length : gate.Needed, Parts: parts.Length);
        if (!votes.TryGetValue(vote, out var diagram))
        {
            diagram = DecisionDiagramBuilder.OfVote(vote.Needed, vote.Parts, effort);
            votes[vote] = diagram;
        }

        return vote == (1, 1) ? parts[0] : new CompositeModule(parts, diagram);
    }

    // The diagram asks for the competing triggers, then for the linked components and the independent parts.
    private CompositeModule Entangled(int needed, Gate[] linked)
    {
        var gate = TwinInputs.Merge(new Gate(needed, linked) { IsLinked = true }, effort);
        var competitors = gate.BottomUp(part => part.IsLinked).FindAll(Competes);
        int[] members = [.. competitors.Select(competitor => competitor.Component)];
        var triggers = CompetingFailureModel.TriggersAmong(members, Guards, catalog);
        int[] classes = [.. members.Except(triggers).Select(GuardBits).Distinct()];
        var first = Array.ConvertAll(triggers, trigger => competitors[Array.IndexOf(members, trigger)]);
        var (diagram, inputs) = DecisionDiagramBuilder.Of(gate, first, effort);
        var parts = new Module[inputs.Length];
        for (var level = 0; level < parts.Length; level++)
        {
            var component = inputs[level].Component;
            parts[level] = Competes(inputs[level])
                ? new ComponentModule(component, CanPropagate: true, Array.IndexOf(classes, GuardBits(component)))
                : Build(inputs[level]);
        }

        return new(
            parts,
            diagram,
            triggers.Length == 0 ? null : new(triggers, new(Array.ConvertAll(triggers, GuardBits), classes))
        );

        int GuardBits(int component) => Guards(component).Sum(trigger => 1 << Array.IndexOf(triggers, trigger));
    }
}
