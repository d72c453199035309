namespace SelMaint.Console.Widgets;

public enum Mark
{
    Line,
    Dashed,
    Dotted,

    /// <summary>Each value holds until the next point.</summary>
    Steps,
    Circles,
    Diamonds,
    Squares,
    Triangles,
}

/// <param name="Name">Never a user's text, since the chart library's tooltips take markup.</param>
public sealed record Series(string Name, Mark Mark, Tone Tone, IReadOnlyList<Spot> Spots)
{
    private const double Largest = 1e100;

    /// <summary>Without those that no axis could hold, as from a broken sensor.</summary>
    public IReadOnlyList<Spot> Spots { get; } =
    [.. Spots.Where(spot => Math.Abs(spot.X) < Largest && Math.Abs(spot.Y) < Largest)];

    /// <summary>A horizontal line, if there is a level.</summary>
    internal static Series Level(string name, double? level, double from, double to) =>
        new(name, Mark.Dotted, Tone.Warning, level is > 0 and var height ? [new(from, height), new(to, height)] : []);
}

public sealed record Spot(double X, double Y);
