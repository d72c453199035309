using System.Xml.Linq;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.FaultTrees;

/// <summary>
/// Works out each gate or parameter once, and refuses those that depend on themselves or lie too deep.
/// </summary>
internal sealed class DefinitionWalk<T>
{
    // As deep as a problem's structure may be.
    private const int MaxLevels = 1_000;
    private const int MostNamesInACircle = 8;

    private readonly Dictionary<Definition, T> done = [];
    private readonly HashSet<Definition> begun = [];
    private readonly List<Definition> path = [];
    private int level;

    public T Once(Definition definition, XElement mention, Func<Definition, T> read)
    {
        if (done.TryGetValue(definition, out var value))
        {
            return value;
        }

        if (!begun.Add(definition))
        {
            var circle = path[path.IndexOf(definition)..].ConvertAll(each => Names.Quote(each.Id));
            var shown = circle.Count > MostNamesInACircle ? [.. circle[..MostNamesInACircle], "…"] : circle;
            throw mention.Error($"{definition} depends on itself: {string.Join(" → ", shown.Append(circle[0]))}");
        }

        path.Add(definition);
        value = done[definition] = read(definition);
        path.RemoveAt(path.Count - 1);
        return value;
    }

    /// <summary>Reads an element one level further down.</summary>
    public T Below(XElement element, Definition within, Func<XElement, Definition, T> read)
    {
        if (++level > MaxLevels)
        {
            throw element.Error($"{within} lies more than {MaxLevels:N0} levels deep, each mention counted as one");
        }

        var value = read(element, within);
        level--;
        return value;
    }
}
