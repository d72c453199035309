namespace SelMaint.Contracts.Problems;

/// <summary>A part of a reliability block diagram. A component may appear in several blocks.</summary>
public abstract record Block
{
    private protected Block() { }
}

/// <summary>Works if this component does.</summary>
public sealed record ComponentBlock(string Id) : Block;

/// <summary>Works if all of its parts do.</summary>
public sealed record SeriesBlock(IReadOnlyList<Block> Parts) : Block;

/// <summary>Works if any of its parts does.</summary>
public sealed record ParallelBlock(IReadOnlyList<Block> Parts) : Block;

/// <summary>Works if <paramref name="Needed"/> or more of its parts do.</summary>
public sealed record AtLeastBlock(int Needed, IReadOnlyList<Block> Parts) : Block;

/// <summary>Works if all the components of any one path do.</summary>
public sealed record PathsBlock(IReadOnlyList<IReadOnlyList<string>> Paths) : Block;

/// <summary>
/// Stands for the entry of <see cref="Problem.Blocks"/> with this name. Every mention is the same components, so a walk
/// over a structure should visit each name once: written out, the structure can be exponentially large.
/// </summary>
public sealed record NamedBlock(string Name) : Block;
