using System.CommandLine;
using SelMaint.Host.CommandLine;

namespace SelMaint.Host.Charts;

/// <summary>The <c>--plot FILE</c> of a command.</summary>
internal sealed class PlotOption(string description) : OutputFileOption("--plot", ".svg", "plots are SVG", description)
{
    /// <summary>Draws the chart and saves it, if the user asked for it.</summary>
    public void Save(ParseResult parsed, Func<Chart> chart) => SaveText(parsed, () => SvgChart.Render(chart()));
}
