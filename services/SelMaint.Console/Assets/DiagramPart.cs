using SelMaint.Console.Widgets;

namespace SelMaint.Console.Assets;

/// <summary>
/// A block as it is drawn: a component, parts in a row, or parts side by side of which some are needed.
/// </summary>
/// <param name="Needed">0 for parts in a row.</param>
public sealed record DiagramPart(Condition? Component, IReadOnlyList<DiagramPart> Parts, int Needed)
{
    /// <summary>How many boxes it has.</summary>
    public int Size { get; private init; } = Component is null ? Parts.Sum(part => part.Size) : 1;

    public Tone Worst { get; } = Component?.Tone ?? Parts.Max(part => part.Worst);

    /// <summary>Whether enough of it works, leaving isolation aside.</summary>
    public bool Works { get; } =
        Component?.Status.Working ?? Parts.Count(part => part.Works) >= (Needed == 0 ? Parts.Count : Needed);

    /// <summary>Given if it is a named block, whose one part is then what the name stands for.</summary>
    internal BlockLabel? Label { get; init; }

    /// <summary>Whether it only stands for a block that is drawn apart.</summary>
    internal bool IsMention { get; private init; }

    internal DiagramPart AsOneBox() => this with { IsMention = true, Size = 1 };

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
}
