using System.Text;
using System.Xml.Linq;
using SelMaint.Host.Charts;
using SelMaint.Host.Fitting;
using SelMaint.Onboarding;

namespace SelMaint.Host.Onboarding;

/// <summary>A page that stands alone, with each fit's plot. It is built as XML, so users' text stays text.</summary>
internal static class DraftReport
{
    private const string Title = "Draft from a work-order export";
    private const string Style = """
        body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif }
        body { color: #1f2933; background: white }
        h2 { margin-top: 2.5rem; border-bottom: 1px solid #cbd2d9 }
        img { max-width: 100% }
        th, td { padding: 0.15rem 1.5rem 0.15rem 0; text-align: left; vertical-align: top }
        th { white-space: nowrap }
        """;

    public static string Of(Draft draft, CancellationToken cancellation)
    {
        var head = new XElement(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            Text("title", Title),
            new XElement("style", Style)
        );
        var body = new XElement(
            "body",
            Text("h1", Title),
            DraftText.Summary(draft).Select(line => Text("p", line)),
            draft.Designs.SelectMany(design => Section(design, cancellation)),
            Text("h2", "How the files were read"),
            draft.Files.SelectMany(Section)
        );
        return $"<!DOCTYPE html>\n{new XElement("html", new XAttribute("lang", "en"), head, body)}\n";
    }

    private static IEnumerable<XElement> Section(DraftDesign design, CancellationToken cancellation) =>
        [
            Text("h2", DraftText.Heading(design)),
            Text("h3", "Assumed: check these"),
            List(DraftText.Assumptions(design)),
            .. design.Comparison is not { } comparison
                ? []
                : (XElement[])
                    [
                        Text("h3", "The plans beside the record"),
                        Table(DraftText.Table(comparison, design), hasHeader: true),
                        Text("p", CostComparison.Caveat),
                    ],
            .. design.Types.SelectMany(type => Section(type, design, cancellation)),
        ];

    private static IEnumerable<XElement> Section(TypeBasis type, DraftDesign design, CancellationToken cancellation)
    {
        yield return Text("h3", type.Id);
        yield return List(DraftText.About(type, design));
        if (type.ByAge is { } fit)
        {
            var title = $"{type.Id}, by age in {design.Definition.Usage!.Unit}";
            var svg = SvgChart.Render(FitChart.Of(fit, type.Id, cancellation) with { Title = title });
            yield return new XElement(
                "img",
                new XAttribute("alt", SvgChart.Printable($"{title}: the share still working, and the hazard rate")),
                new XAttribute(
                    "src",
                    $"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}"
                )
            );
        }
    }

    private static IEnumerable<XElement> Section(FileAccount file) =>
        [
            Text("h3", $"{file.Name}: {file.Holds}"),
            Table([.. DraftText.Details(file).Select(each => new[] { each.Label, each.Text })], hasHeader: false),
        ];

    private static XElement List(IEnumerable<string> items) => new("ul", items.Select(item => Text("li", item)));

    // The empty text keeps a table with no rows from being written as one tag, which HTML would leave open.
    private static XElement Table(string[][] rows, bool hasHeader) =>
        new(
            "table",
            "",
            rows.Select(
                (cells, row) =>
                    new XElement(
                        "tr",
                        cells.Select((cell, column) => Text(column == 0 || (hasHeader && row == 0) ? "th" : "td", cell))
                    )
            )
        );

    private static XElement Text(string tag, string text) => new(tag, SvgChart.Printable(text));
}
