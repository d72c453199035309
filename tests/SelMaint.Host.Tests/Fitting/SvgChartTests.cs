using System.Xml.Linq;
using SelMaint.Host.Charts;

namespace SelMaint.Host.Tests.Fitting;

public class SvgChartTests
{
    [Fact]
    public void Users_text_stays_text_and_a_lone_point_is_drawn()
    {
        const string Markup = "<script>a & b</script>";
        var series = new Series(Markup, SeriesStyle.Markers, [(3, 3), (double.NaN, 1)]);
        var svg = XDocument.Parse(
            SvgChart.Render(
                new Chart($"{Markup}\u0001", [new Panel(Markup, new Axis(Markup), new Axis(Markup), [series])])
            )
        );
        Assert.Equal(
            5,
            svg.Descendants()
                .Count(element =>
                    element.Name.LocalName == "text" && element.Value.StartsWith(Markup, StringComparison.Ordinal)
                )
        );
        Assert.Equal(
            ["215", "36"],
            svg.Descendants()
                .Where(element => element.Name.LocalName == "circle")
                .Select(circle => circle.Attribute("cx")!.Value)
        );
    }

    [Theory]
    [InlineData(0.13, 0.92, "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1")]
    [InlineData(-30, 2400, "-500 0 500 1,000 1,500 2,000 2,500")]
    [InlineData(0, 7e9, "0 1e9 2e9 3e9 4e9 5e9 6e9 7e9")]
    public void Ticks_are_round(double low, double high, string labels) =>
        Assert.Equal(
            labels,
            string.Join(' ', new AxisScale(new Axis(""), [low, high]).Ticks.Select(tick => tick.Label))
        );
}
