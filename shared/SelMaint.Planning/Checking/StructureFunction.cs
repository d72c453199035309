namespace SelMaint.Planning.Checking;

/// <summary>
/// What it takes for part of the system to work: one component alive, one step of the check passed, or at least so many
/// of some other functions. A function may be a part of many, so each walk visits it once.
/// </summary>
internal sealed class StructureFunction
{
    public static readonly StructureFunction Always = OfStep(0);
    public static readonly StructureFunction Never = OfStep(1);

    private StructureFunction() { }

    /// <summary>Negative unless the function is that this component is alive.</summary>
    public int Component { get; private init; } = -1;

    /// <summary>Negative unless the function stands for what this step has worked out.</summary>
    public int Step { get; private init; } = -1;

    public int Needed { get; private init; }

    public StructureFunction[] Parts { get; private init; } = [];

    public bool IsLeaf => Parts.Length == 0;

    public bool IsSeries => !IsLeaf && Needed == Parts.Length;

    public bool IsParallel => Needed == 1;

    public static StructureFunction OfComponent(int component) => new() { Component = component };

    public static StructureFunction OfStep(int step) => new() { Step = step };

    /// <summary>Builds a function, leaving out what is settled.</summary>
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

        return needed <= 0 ? Always
            : needed > open.Count ? Never
            : open.Count == 1 ? open[0]
            : new() { Needed = needed, Parts = [.. open] };
    }

    /// <summary>
    /// The functions in this one that are not leaves, itself included, each once and after its parts.
    /// </summary>
    public List<StructureFunction> Votes()
    {
        var votes = new List<StructureFunction>();
        var seen = new HashSet<StructureFunction>();
        Add(this);
        return votes;

        void Add(StructureFunction function)
        {
            if (!function.IsLeaf && seen.Add(function))
            {
                Array.ForEach(function.Parts, Add);
                votes.Add(function);
            }
        }
    }

    /// <summary>The distinct functions that it is a series of, or a parallel of, however they are bracketed.</summary>
    public StructureFunction[] Terms(bool inSeries)
    {
        var terms = new List<StructureFunction>();
        var seen = new HashSet<StructureFunction>();
        Add(this);
        return [.. terms];

        void Add(StructureFunction function)
        {
            if (!seen.Add(function))
            {
                return;
            }

            if (inSeries ? function.IsSeries : function.IsParallel)
            {
                Array.ForEach(function.Parts, Add);
                return;
            }

            terms.Add(function);
        }
    }

    /// <summary>The function with others in the place of its leaves, such as what is known of them.</summary>
    /// <param name="done">What other calls with the same replacements have found.</param>
    public StructureFunction With(
        Func<StructureFunction, StructureFunction> replace,
        Dictionary<StructureFunction, StructureFunction> done
    )
    {
        if (IsLeaf)
        {
            return replace(this);
        }

        if (!done.TryGetValue(this, out var rest))
        {
            var parts = new StructureFunction[Parts.Length];
            for (var part = 0; part < parts.Length; part++)
            {
                parts[part] = Parts[part].With(replace, done);
            }

            rest = done[this] = parts.SequenceEqual(Parts) ? this : AtLeast(Needed, parts);
        }

        return rest;
    }
}
