using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Breaks a structure into independent stages in series, and those into modules, as finely as shared components and
/// isolation allow.
/// </summary>
/// <remarks>
/// <para>
/// Method: a dependent is read as being in series with its triggers. A component that the system cannot do without
/// becomes a stage of its own wherever it appears, so that one power supply does not tie all its consumers into one
/// stage. Parts that still share a component, or whose failures compete, are joined in one decision diagram.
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
    private readonly bool[] competing;
    private readonly int[] linkCounts;
    private readonly DisjointSets links;
    private readonly Dictionary<(int Needed, int Parts), DecisionDiagram> votes = [];

    private ModularDecomposition(ComponentCatalog catalog, SolveEffort effort)
    {
        this.catalog = catalog;
        this.effort = effort;
        essential = new bool[catalog.Count];
        competing = new bool[catalog.Count];
        linkCounts = new int[catalog.Count];
        links = new DisjointSets(catalog.Count);
    }

    public static Module[] Stages(Block structure, ComponentCatalog catalog, SolveEffort effort) =>
        new ModularDecomposition(catalog, effort).Split(structure);

    private Module[] Split(Block structure)
    {
        var whole = Read(structure);
        var appearances = new int[catalog.Count];
        var stages = new List<Module>();
        whole.Count(appearances);
        var parts = new List<Gate>([whole]);
        if (
            Enumerable
                .Range(0, catalog.Count)
                .Any(component => appearances[component] > 1 || catalog.Propagates(component))
        )
        {
            foreach (var component in whole.Essentials())
            {
                essential[component] = true;
                stages.Add(new ComponentModule(component, CanPropagate: false));
            }

            parts = whole.Without(essential) is { } rest ? [rest] : [];
        }

        for (var component = 0; component < catalog.Count; component++)
        {
            if (appearances[component] == 0)
            {
                appearances[component] = 1;
                parts.Add(new Gate(0, [new Gate(component)]));
            }

            foreach (var trigger in Guards(component))
            {
                competing[component] = true;
                competing[trigger] = true;
                links.Join(component, trigger);
            }
        }

        for (var component = 0; component < catalog.Count; component++)
        {
            linkCounts[links.Find(component)] += appearances[component];
        }

        Gate[] series = [.. parts.SelectMany(part => part.IsSeries ? part.Parts : [part])];
        Array.ForEach(series, MarkLinks);
        return [.. stages, .. Independent(series, inSeries: true)];
    }

    // The triggers whose time of failure matters to a component.
    private int[] Guards(int component) =>
        catalog.Propagates(component) && !essential[component]
            ? Array.FindAll(catalog.Triggers[component], trigger => !essential[trigger])
            : [];

    private Gate Read(Block block) =>
        block switch
        {
            ComponentBlock single => Read(single.Id),
            SeriesBlock series => Read(series.Parts.Count, series.Parts),
            ParallelBlock parallel => Read(1, parallel.Parts),
            AtLeastBlock atLeast => Read(atLeast.Needed, atLeast.Parts),
            _ => Gate.Vote(
                1,
                [.. ((PathsBlock)block).Paths.Select(path => Gate.Vote(path.Count, [.. path.Select(Read)]))]
            ),
        };

    private Gate Read(int needed, IReadOnlyList<Block> parts)
    {
        effort.Spend(10 * parts.Count);
        return Gate.Vote(needed, [.. parts.Select(Read)]);
    }

    private Gate Read(string id)
    {
        var component = catalog[id];
        var triggers = catalog.Triggers[component];
        return triggers.Length > 0
            ? new Gate(triggers.Length + 1, [.. triggers.Select(trigger => new Gate(trigger)), new Gate(component)])
            : new Gate(component);
    }

    private void MarkLinks(Gate gate)
    {
        if (gate.Component >= 0)
        {
            var own = links.Find(gate.Component);
            gate.OpenLinks = linkCounts[own] > 1 ? new() { [own] = 1 } : null;
        }

        foreach (var part in gate.Parts)
        {
            MarkLinks(part);
            if (part.OpenLinks is not { } below)
            {
                continue;
            }

            effort.Spend(5 * below.Count);
            foreach (var (link, count) in below)
            {
                gate.OpenLinks ??= [];
                var seen = gate.OpenLinks.GetValueOrDefault(link) + count;
                gate.OpenLinks[link] = seen;
                if (seen == linkCounts[link])
                {
                    gate.OpenLinks.Remove(link);
                }
            }
        }

        gate.OpenLinks = gate.OpenLinks is { Count: > 0 } ? gate.OpenLinks : null;
    }

    private Module[] Independent(Gate[] parts, bool inSeries) =>
        Array.TrueForAll(parts, part => part.OpenLinks is null)
            ? Array.ConvertAll(parts, Build)
            :
            [
                .. DisjointSets
                    .Connected(parts, part => part.OpenLinks?.Keys ?? Enumerable.Empty<int>())
                    .Select(group =>
                        group is [var only] ? Build(only) : Entangled(new Gate(inSeries ? group.Count : 1, [.. group]))
                    ),
            ];

    private Module Build(Gate gate)
    {
        if (gate.Component >= 0)
        {
            return new ComponentModule(gate.Component, catalog.Propagates(gate.Component));
        }

        if (!gate.IsSeries && !gate.IsParallel && Array.Exists(gate.Parts, part => part.OpenLinks is not null))
        {
            return Entangled(gate);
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

    // The diagram asks for the competing triggers, then for the linked components and the independent parts as they
    // first appear.
    private CompositeModule Entangled(Gate gate)
    {
        Gate[] inputs = [.. gate.Parts.SelectMany(Inputs).DistinctBy(Identity)];
        int[] competitors =
        [
            .. inputs.Select(input => input.Component).Where(component => component >= 0 && competing[component]),
        ];
        int[] triggers = [.. competitors.SelectMany(Guards).Distinct()];
        CompetingFailureModel.CheckSize(triggers.Length);
        int[] classes = [.. competitors.Except(triggers).Select(GuardBits).Distinct()];
        Gate[] others = [.. inputs.Where(input => !triggers.Contains(input.Component))];
        var levels = triggers
            .Cast<object>()
            .Concat(others.Select(Identity))
            .Index()
            .ToDictionary(input => input.Item, input => input.Index);
        var diagram = DecisionDiagramBuilder.Of(
            gate,
            part => levels.GetValueOrDefault(Identity(part), -1),
            levels.Count,
            triggers.Length,
            effort
        );
        var parts = Array.ConvertAll(others, input =>
            input.Component >= 0 && competing[input.Component]
                ? new ComponentModule(
                    input.Component,
                    CanPropagate: true,
                    Array.IndexOf(classes, GuardBits(input.Component))
                )
                : Build(input)
        );
        return new(
            parts,
            diagram,
            triggers.Length == 0 ? null : new(triggers, new(Array.ConvertAll(triggers, GuardBits), classes))
        );

        static IEnumerable<Gate> Inputs(Gate part) =>
            part.Component >= 0 || part.OpenLinks is null ? [part] : part.Parts.SelectMany(Inputs);

        static object Identity(Gate part) => part.Component >= 0 ? part.Component : part;

        int GuardBits(int component) => Guards(component).Sum(trigger => 1 << Array.IndexOf(triggers, trigger));
    }
}
