using System.Runtime.CompilerServices;
using SelMaint.Planning.Model;

namespace SelMaint.Planning.Checking;

/// <summary>
/// What it takes for part of the system to work: one component alive, or at least so many of some other functions.
/// </summary>
internal sealed class StructureFunction
{
    public static readonly StructureFunction Always = new(0, []);
    public static readonly StructureFunction Never = new(1, []);

    public StructureFunction(int component)
    {
        Component = component;
        Parts = [];
    }

    private StructureFunction(int needed, StructureFunction[] parts)
    {
        Needed = needed;
        Parts = parts;
    }

    /// <summary>Negative unless the function is that this component is alive.</summary>
    public int Component { get; } = -1;

    public int Needed { get; }

    public StructureFunction[] Parts { get; }

    public bool IsSeries => Parts.Length > 0 && Needed == Parts.Length;

    /// <summary>Equal for functions that are written alike.</summary>
    public string Key =>
        field ??= Component >= 0 ? $"{Component}" : $"{Needed}({string.Join(',', Parts.Select(part => part.Key))})";

    /// <summary>Builds a function, leaving out what is settled and merging like with like.</summary>
    public static StructureFunction AtLeast(int needed, ReadOnlySpan<StructureFunction> parts)
    {
        var open = new List<StructureFunction>(parts.Length);
        foreach (var part in parts)
        {
            needed -= part == Always ? 1 : 0;
            if (part != Always && part != Never)
            {
                open.Add(part);
            }
        }

        if (needed <= 0 || needed > open.Count || open.Count == 1)
        {
            return needed <= 0 ? Always
                : needed > open.Count ? Never
                : open[0];
        }

        if (needed == open.Count && open.Exists(part => part.IsSeries))
        {
            StructureFunction[] all = [.. open.SelectMany(part => part.IsSeries ? part.Parts : [part])];
            return new(all.Length, all);
        }

        return needed == 1 && open.Exists(part => part.Needed == 1)
            ? new(1, [.. open.SelectMany(part => part.Needed == 1 ? part.Parts : [part])])
            : new(needed, [.. open]);
    }

    /// <summary>Adds each appearance of a component to a list.</summary>
    public List<int> Mentions(List<int> into)
    {
        if (Component >= 0)
        {
            into.Add(Component);
        }

        foreach (var part in Parts)
        {
            part.Mentions(into);
        }

        return into;
    }

    /// <summary>What is left of the function once it is known, of some components, whether they are alive.</summary>
    public StructureFunction Given(Func<int, bool?> alive)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new LimitReachedException(LimitReachedException.Entangled);
        }

        if (Component >= 0)
        {
            return alive(Component) switch
            {
                true => Always,
                false => Never,
                null => this,
            };
        }

        var parts = Array.ConvertAll(Parts, part => part.Given(alive));
        return parts.SequenceEqual(Parts) ? this : AtLeast(Needed, parts);
    }
}
