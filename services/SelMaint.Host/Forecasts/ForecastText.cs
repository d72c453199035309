using SelMaint.Contracts.Api;
using SelMaint.Contracts.Results;
using SelMaint.Host.CommandLine;
using Spectre.Console;

namespace SelMaint.Host.Forecasts;

/// <summary>A forecast as people read it.</summary>
internal static class ForecastText
{
    public static void Write(Terminal terminal, ForecastResult forecast)
    {
        terminal.Out.WriteLine(
            $"A forecast for {Format.Count(forecast.Assets, "asset")}, by simulation. In brackets, 80 % ranges."
        );
        var months = forecast.Months.Select(month => RowOf(month.Name(), month));
        terminal.Results.Write(
            Format.Table(
                ["Month", $"{CostHeading(forecast)}>", "Labour, h>", "Failures>", "Failed missions>"],
                months.Append(RowOf("All", forecast.Total))
            )
        );
        terminal.Results.Write(
            Format.Table(["Design", "Type", "What", "In all months>"], forecast.Total.Types.SelectMany(RowsOf))
        );
        if (forecast.BreaksWithoutPlan > 0)
        {
            terminal.Out.WriteLine(
                $"At {Format.Share(forecast.BreaksWithoutPlan)} of the breaks no plan met the design's limits. "
                    + "The most reliable work that fits is counted there."
            );
        }
    }

    private static string CostHeading(ForecastResult forecast) =>
        forecast.Currency is null ? "Cost" : $"Cost, {forecast.Currency}";

    private static string[] RowOf(string name, ForecastPeriod period) =>
        [
            name,
            period.Cost.InWords(),
            period.LabourHours.InWords(),
            period.Failures.InWords(),
            period.FailedMissions.InWords(),
        ];

    private static IEnumerable<string[]> RowsOf(TypeForecast type) =>
        type
            .Actions.Select(action => (string[])[type.Design, type.Type, action.Action, action.Count.InWords()])
            .Prepend([type.Design, type.Type, "(failures)", type.Failures.InWords()]);
}
