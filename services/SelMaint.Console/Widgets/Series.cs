namespace SelMaint.Console.Widgets;

public enum SeriesStyle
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
public sealed record Series(string Name, SeriesStyle Style, Tone Tone, IReadOnlyList<ChartPoint> Points)
{
    // Far enough below the largest double that an axis's sums stay finite.
    private const double Largest = 1e100;

    /// <summary>Without those that no axis could hold, as from a broken sensor.</summary>
    public IReadOnlyList<ChartPoint> Points { get; } =
    [.. Points.Where(point => Math.Abs(point.X) < Largest && Math.Abs(point.Y) < Largest)];

    /// <summary>A horizontal line, if there is a level.</summary>
    internal static Series Level(string name, double? level, double from, double to) =>
        new(name, SeriesStyle.Dotted, Tone.Warning, level > 0 ? [new(from, level.Value), new(to, level.Value)] : []);
}

public sealed record ChartPoint(double X, double Y);
