using SelMaint.Contracts.Problems;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Stages;

/// <summary>
/// Reads a structure as gates. A dependent is read as being in series with its triggers, and a named block is one gate
/// wherever it is mentioned.
/// </summary>
internal sealed class GateReader(Problem problem, ComponentCatalog catalog, SolveEffort effort)
{
    private readonly Gate?[] components = new Gate?[catalog.Count];
    private readonly Dictionary<string, Gate> named = [];

    /// <summary>Whether anything has been mentioned twice.</summary>
    public bool HasRepeats { get; private set; }

    public Gate Read(Block block) =>
        block switch
        {
            ComponentBlock single => Usable(single.Id),
            SeriesBlock series => Read(series.Parts.Count, series.Parts),
            ParallelBlock parallel => Read(1, parallel.Parts),
            AtLeastBlock atLeast => Read(atLeast.Needed, atLeast.Parts),
            NamedBlock mention => Named(mention.Name),
            _ => Vote(1, [.. ((PathsBlock)block).Paths.Select(path => Vote(path.Count, [.. path.Select(Usable)]))]),
        };

    private Gate Vote(int needed, Gate[] parts)
    {
        effort.Spend(10 * parts.Length);
        return parts is [var only] ? only : new Gate(needed, parts);
    }

    private Gate Read(int needed, IReadOnlyList<Block> blocks)
    {
        var parts = new Gate[blocks.Count];
        for (var part = 0; part < parts.Length; part++)
        {
            parts[part] = Read(blocks[part]);
        }

        return Vote(needed, parts);
    }

    private Gate Named(string name)
    {
        var isKnown = named.TryGetValue(name, out var gate);
        HasRepeats |= isKnown;
        return gate ?? (named[name] = Read(problem.Blocks[name]));
    }

    private Gate Usable(string id)
    {
        var component = catalog[id];
        var triggers = catalog.Triggers[component];
        return triggers.Length == 0
            ? Alive(component)
            : Vote(triggers.Length + 1, [.. triggers.Select(Alive), Alive(component)]);
    }

    private Gate Alive(int component)
    {
        HasRepeats |= components[component] is not null;
        return components[component] ??= new Gate(component);
    }
}
