using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace SelMaint.Host.Charts;

/// <summary>
/// Draws a chart as a self-contained SVG document. It is built as XML, so users' text can only ever be text.
/// </summary>
internal sealed class SvgChart
{
    private const int PanelWidth = 540;
    private const int PlotLeft = 84;
    private const int PlotTop = 74;
    private const int PlotWidth = 430;
    private const int PlotHeight = 310;
    private const int LegendTop = PlotTop + PlotHeight + 72;
    private const int LegendRow = 22;
    private const double LetterWidth = 7;
    private const string Ink = "#1f2933";
    private const string Muted = "#52606d";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Okabe and Ito's colours, which people with colour blindness can tell apart.
    private static readonly string[] Palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

    private readonly Chart chart;
    private readonly List<Series> legend;

    private SvgChart(Chart chart)
    {
        this.chart = chart;
        legend =
        [
            .. chart
                .Panels.SelectMany(panel => panel.Series)
                .GroupBy(series => series.Name)
                .Select(named => named.FirstOrDefault(series => series.Style != SeriesStyle.Area) ?? named.First()),
        ];
    }

    private int Width => PanelWidth * chart.Panels.Count;

    public static string Render(Chart chart) => new SvgChart(chart).Document() + "\n";

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Svg + name,
            attributes.Select(pair => new XAttribute(
                pair.Name,
                pair.Value is double number ? Math.Round(number, 1) : pair.Value
            ))
        );

    private static XElement Text(string text, double x, double y, string anchor, params (string, object)[] style)
    {
        var element = Element("text", [("x", x), ("y", y), ("text-anchor", anchor), .. style]);
        element.Add(Printable(text));
        return element;
    }

    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    !rune.IsBmp || (XmlConvert.IsXmlChar((char)rune.Value) && !char.IsControl((char)rune.Value))
                        ? rune.ToString()
                        : " "
                )
        );

    private XElement Document()
    {
        var entries = new List<XElement>();
        var x = 24.0;
        var y = (double)LegendTop;
        foreach (var series in legend)
        {
            var width = 52 + (LetterWidth * series.Name.Length);
            if (x > 24 && x + width > Width)
            {
                x = 24;
                y += LegendRow;
            }

            entries.Add(
                Mark(
                    series,
                    series.Style switch
                    {
                        SeriesStyle.Markers => [(x + 12, y - 4)],
                        SeriesStyle.Area => [(x, y - 10), (x + 24, y - 10), (x + 24, y + 2), (x, y + 2)],
                        _ => [(x, y - 4), (x + 24, y - 4)],
                    }
                )
            );
            entries.Add(Text(series.Name, x + 30, y, "start"));
            x += width;
        }

        var height = (int)y + 20;
        var root = Element(
            "svg",
            ("width", Width),
            ("height", height),
            ("viewBox", $"0 0 {Width} {height}"),
            ("role", "img"),
            ("font-family", "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"),
            ("font-size", 12),
            ("fill", Muted)
        );
        root.Add(
            new XElement(Svg + "title", Printable(chart.Title)),
            Element("rect", ("width", Width), ("height", height), ("fill", "#fff")),
            Text(chart.Title, 24, 30, "start", ("font-size", 16), ("font-weight", 600), ("fill", Ink)),
            chart.Panels.Select(Draw),
            entries
        );
        return root;
    }

    private XElement Draw(Panel panel, int index)
    {
        var points = panel.Series.SelectMany(Finite).ToList();
        var across = new AxisScale(panel.X, points.Select(point => point.X));
        var up = new AxisScale(panel.Y, points.Select(point => point.Y));
        var group = Element("g", ("transform", $"translate({(index * PanelWidth) + PlotLeft} {PlotTop})"));
        foreach (var (position, label) in up.Ticks)
        {
            var y = PlotHeight * (1 - position);
            group.Add(
                Element("line", ("x2", PlotWidth), ("y1", y), ("y2", y), ("stroke", "#e4e7eb")),
                Text(label, -8, y + 4, "end")
            );
        }

        foreach (var (position, label) in across.Ticks)
        {
            var x = PlotWidth * position;
            group.Add(
                Element("line", ("x1", x), ("x2", x), ("y2", PlotHeight), ("stroke", "#e4e7eb")),
                Text(label, x, PlotHeight + 18, "middle")
            );
        }

        // A nested document cuts off what lies outside it. Its margin lets a marker on an axis show whole.
        var width = PlotWidth + 10;
        var height = PlotHeight + 10;
        var plot = Element(
            "svg",
            ("x", -5),
            ("y", -5),
            ("width", width),
            ("height", height),
            ("viewBox", $"-5 -5 {width} {height}")
        );
        plot.Add(
            panel.Series.Select(series =>
                Mark(
                    series,
                    [
                        .. Finite(series)
                            .Select(point =>
                                (PlotWidth * across.PositionOf(point.X), PlotHeight * (1 - up.PositionOf(point.Y)))
                            ),
                    ]
                )
            )
        );
        group.Add(
            Element("path", ("d", $"M0 0V{PlotHeight}H{PlotWidth}"), ("fill", "none"), ("stroke", "#9aa5b1")),
            plot,
            Text(panel.Title, 0, -14, "start", ("font-size", 13), ("font-weight", 600), ("fill", Ink)),
            Text(panel.X.Label, PlotWidth / 2, PlotHeight + 40, "middle"),
            Text(panel.Y.Label, -PlotHeight / 2, 18 - PlotLeft, "middle", ("transform", "rotate(-90)"))
        );
        return group;

        static IEnumerable<(double X, double Y)> Finite(Series series) =>
            series.Points.Where(p => double.IsFinite(p.X) && double.IsFinite(p.Y));
    }

    private XElement Mark(Series series, IReadOnlyList<(double X, double Y)> points)
    {
        var rank = legend.TakeWhile(entry => entry.Name != series.Name).Count(entry => !entry.IsObserved);
        var colour = series.IsObserved ? Ink : Palette[rank % Palette.Length];
        if (series.Style == SeriesStyle.Markers)
        {
            var markers = Element("g", ("fill", colour), ("stroke", "#fff"));
            markers.Add(points.Select(point => Element("circle", ("cx", point.X), ("cy", point.Y), ("r", 4.5))));
            return markers;
        }

        var path = string.Concat(
            points.Select(
                (point, index) =>
                    (index, series.Style) switch
                    {
                        (0, _) => string.Create(CultureInfo.InvariantCulture, $"M{point.X:0.#} {point.Y:0.#}"),
                        (_, SeriesStyle.Steps) => string.Create(
                            CultureInfo.InvariantCulture,
                            $"H{point.X:0.#}V{point.Y:0.#}"
                        ),
                        _ => string.Create(CultureInfo.InvariantCulture, $"L{point.X:0.#} {point.Y:0.#}"),
                    }
            )
        );
        return series.Style == SeriesStyle.Area
            ? Element("path", ("d", path), ("fill", colour), ("fill-opacity", "0.14"))
            : Element(
                "path",
                ("d", path),
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-width", series.Style == SeriesStyle.Line ? 2.2 : 1.5),
                ("stroke-linejoin", "round"),
                ("stroke-dasharray", series.Style == SeriesStyle.Dashed ? "5 4" : "none")
            );
    }
}
