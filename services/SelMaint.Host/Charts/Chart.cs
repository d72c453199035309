namespace SelMaint.Host.Charts;

/// <summary>A figure of one or more panels side by side. All its text is plain text.</summary>
internal sealed record Chart(string Title, IReadOnlyList<Panel> Panels);

internal sealed record Panel(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series);

/// <summary>
/// An axis spans its data, widened to round numbers, unless an end is given. What lies beyond a given end is cut off.
/// </summary>
internal sealed record Axis(string Label)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Shows 0.25 as 25 %.</summary>
    public bool IsShare { get; init; }
}

internal enum SeriesStyle
{
    Line,
    Dashed,

    /// <summary>Each value holds until the next point.</summary>
    Steps,
    Markers,

    /// <summary>A shaded polygon: the points run along one edge and back along the other.</summary>
    Area,
}

/// <summary>
/// Series of one name share a colour and an entry in the legend, across panels. Points that are not finite are left
/// out.
/// </summary>
internal sealed record Series(string Name, SeriesStyle Style, IReadOnlyList<(double X, double Y)> Points)
{
    /// <summary>Observations are drawn in ink, so that colours are left for models.</summary>
    public bool IsObserved { get; init; }
}
