using SelMaint.Contracts.Api;
using SelMaint.Contracts.Results;
using SelMaint.Host.Charts;

namespace SelMaint.Host.Forecasts;

internal static class ForecastChart
{
    private const double Million = 1e6;

    /// <summary>Of the whole months, since a part of one would look like a dip.</summary>
    public static Chart Of(ForecastResult forecast)
    {
        var months = forecast.Months.Where(month => month.IsWholeMonth()).ToList();
        var across = new Axis($"Months from the start of {months[0].Name()}") { Min = 0, Max = months.Count };
        var inMillions = months.Max(month => month.Cost.High) >= Million;
        var money = $"{(inMillions ? "Millions" : "Cost")}{(forecast.Currency is { } name ? $", {name}," : "")}";
        return new Chart(
            "Forecast, by simulation",
            [
                PanelOf("Cost", money, month => month.Cost, inMillions ? Million : 1),
                PanelOf("Labour", "Hours", month => month.LabourHours),
                PanelOf("Failures", "Components", month => month.Failures),
            ]
        );

        Panel PanelOf(string title, string unit, Func<ForecastPeriod, ForecastRange> figure, double per = 1) =>
            new(
                title,
                across,
                new Axis($"{unit} a month") { Min = 0 },
                [
                    new Series(
                        "80 % range",
                        SeriesStyle.Area,
                        [
                            .. Steps(month => figure(month).High / per),
                            .. Steps(month => figure(month).Low / per).Reverse(),
                        ]
                    ),
                    new Series("Expected", SeriesStyle.Line, [.. Steps(month => figure(month).Expected / per)]),
                ]
            );

        IEnumerable<(double, double)> Steps(Func<ForecastPeriod, double> level) =>
            months.SelectMany(
                (month, index) => new (double, double)[] { (index, level(month)), (index + 1, level(month)) }
            );
    }
}
