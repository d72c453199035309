using SelMaint.Console.Widgets;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

/// <summary>
/// A block as it is drawn: a component, parts in a row, or parts side by side of which some are needed.
/// </summary>
/// <param name="Needed">0 for parts in a row.</param>
public sealed record DiagramPart(Condition? Component, IReadOnlyList<DiagramPart> Parts, int Needed)
{
    /// <summary>How many boxes it has.</summary>
    public int Size { get; } = Component is null ? Parts.Sum(part => part.Size) : 1;

    public Tone Worst { get; } = Component?.Tone ?? Parts.Max(part => part.Worst);

    /// <summary>Whether enough of it works, leaving isolation aside.</summary>
    public bool Works { get; } =
        Component?.Status.Working ?? Parts.Count(part => part.Works) >= (Needed == 0 ? Parts.Count : Needed);

    /// <summary>The system's stages in series.</summary>
    internal static IReadOnlyList<DiagramPart> StagesOf(
        Block structure,
        IReadOnlyDictionary<string, Condition> conditions
    )
    {
        return InSeries([Of(structure)]).Parts;

        DiagramPart Of(Block block) =>
            block switch
            {
                ComponentBlock(var id) => new(conditions[id], [], 0),
                SeriesBlock(var parts) => InSeries(parts.Select(Of)),
                ParallelBlock(var parts) => SideBySide(parts, 1),
                AtLeastBlock(var needed, var parts) => SideBySide(parts, needed),
                PathsBlock(var paths) => SideBySide(
                    [.. paths.Select(path => new SeriesBlock([.. path.Select(id => new ComponentBlock(id))]))],
                    1
                ),
                _ => throw new ArgumentOutOfRangeException(nameof(structure)),
            };

        DiagramPart SideBySide(IReadOnlyList<Block> parts, int needed) =>
            parts is [var only] ? Of(only) : new(null, [.. parts.Select(Of)], needed);
    }

    /// <summary>No more than this many boxes of it, the worst parts kept.</summary>
    internal IReadOnlyList<DiagramPart> PartsWithin(int boxes)
    {
        if (Size <= boxes)
        {
            return Parts;
        }

        var shown = new List<DiagramPart>();
        var used = 0;
        foreach (var part in Parts.OrderByDescending(part => part.Worst))
        {
            used += part.Size;
            if (used > boxes && shown.Count > 0)
            {
                break;
            }

            shown.Add(part);
        }

        return shown;
    }

    private static DiagramPart InSeries(IEnumerable<DiagramPart> parts) =>
        new(null, [.. parts.SelectMany(part => part is { Component: null, Needed: 0 } ? part.Parts : [part])], 0);
}
