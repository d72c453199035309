using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>Reads a structure for the check, as one function for each component and for each named block.</summary>
internal sealed class StructureReader(Problem problem, ComponentCatalog catalog, SolveEffort effort)
{
    private readonly StructureFunction?[] alive = new StructureFunction?[catalog.Count];
    private readonly Dictionary<string, StructureFunction> named = [];
    private readonly Dictionary<StructureFunction, int[]> suspects = [];

    /// <summary>The components that the system fails with, whichever of their clocks runs out.</summary>
    public bool[] IsVital { get; } = new bool[catalog.Count];

    public StructureFunction Alive(int component) => alive[component] ??= StructureFunction.OfComponent(component);

    /// <summary>
    /// The parts that the system is a series of. A vital component can be taken as alive wherever else it appears,
    /// which unties the parts that share it.
    /// </summary>
    public StructureFunction[] PartsInSeries()
    {
        var parts = Read(problem.Structure).Terms(inSeries: true);
        if (!catalog.HasIsolation && !catalog.AnyPropagates)
        {
            return parts;
        }

        var vital = new List<StructureFunction>();
        var without = new Dictionary<int, Dictionary<StructureFunction, StructureFunction>>();
        foreach (var part in parts)
        {
            foreach (var component in part.IsLeaf ? [part.Component] : TriggersIn(part))
            {
                if (!IsVital[component] && (part.IsLeaf || FailsWithout(part, component)))
                {
                    IsVital[component] = true;
                    vital.Add(Alive(component));
                }
            }
        }

        var done = new Dictionary<StructureFunction, StructureFunction>();
        var rest = parts.Select(part =>
            part.With(leaf => IsVital[leaf.Component] ? StructureFunction.Always : leaf, done)
        );
        return [.. vital, .. rest.Where(part => part != StructureFunction.Always)];

        bool FailsWithout(StructureFunction part, int component)
        {
            var known = without.TryGetValue(component, out var earlier) ? earlier : without[component] = [];
            var count = known.Count;
            var left = part.With(leaf => leaf.Component == component ? StructureFunction.Never : leaf, known);
            effort.Spend(20L * (known.Count - count));
            return left == StructureFunction.Never;
        }
    }

    // The first few: where there are more, they are either not all vital, or vital through some other part.
    private int[] TriggersIn(StructureFunction function)
    {
        if (function.IsLeaf)
        {
            return catalog.Triggers[function.Component];
        }

        if (!suspects.TryGetValue(function, out var triggers))
        {
            var below = Array.ConvertAll(function.Parts, TriggersIn);
            triggers = [.. below.SelectMany(each => each).Distinct().Take(CompetingFailureModel.MaxTriggers)];
            suspects[function] = triggers;
        }

        return triggers;
    }

    private StructureFunction Read(Block block) =>
        block switch
        {
            ComponentBlock single => Usable(single.Id),
            SeriesBlock series => Read(series.Parts.Count, series.Parts),
            ParallelBlock parallel => Read(1, parallel.Parts),
            AtLeastBlock atLeast => Read(atLeast.Needed, atLeast.Parts),
            NamedBlock(var name) => named.GetValueOrDefault(name) ?? (named[name] = Read(problem.Blocks[name])),
            _ => StructureFunction.AtLeast(
                1,
                [
                    .. ((PathsBlock)block).Paths.Select(path =>
                        StructureFunction.AtLeast(path.Count, [.. path.Select(Usable)])
                    ),
                ]
            ),
        };

    private StructureFunction Read(int needed, IReadOnlyList<Block> parts)
    {
        effort.Spend(10 * parts.Count);
        var functions = new StructureFunction[parts.Count];
        for (var part = 0; part < functions.Length; part++)
        {
            functions[part] = Read(parts[part]);
        }

        return StructureFunction.AtLeast(needed, functions);
    }

    private StructureFunction Usable(string id)
    {
        var component = catalog[id];
        var triggers = catalog.Triggers[component];
        return triggers.Length > 0
            ? StructureFunction.AtLeast(triggers.Length + 1, [.. triggers.Append(component).Select(Alive)])
            : Alive(component);
    }
}
