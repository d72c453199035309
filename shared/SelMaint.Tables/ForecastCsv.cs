using System.Globalization;
using SelMaint.Contracts.Results;

namespace SelMaint.Tables;

/// <summary>A forecast for a spreadsheet: a row for each figure of each month, which suits a pivot table.</summary>
public static class ForecastCsv
{
    public static string Of(ForecastResult forecast)
    {
        ArgumentNullException.ThrowIfNull(forecast);
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var csv = CsvWriter.ForSpreadsheet(text);
        csv.WriteRow("month", "figure", "design", "type", "action", "unit", "expected", "low", "high");
        foreach (var month in forecast.Months)
        {
            Write(month.From.ToString("yyyy-MM", CultureInfo.InvariantCulture), month);
        }

        Write("all", forecast.Total);
        return text.ToString();

        void Write(string name, ForecastPeriod period)
        {
            Row("cost", period.Cost, forecast.Currency);
            Row("labour", period.LabourHours, "h");
            Row("failures", period.Failures);
            Row("failed missions", period.FailedMissions);
            foreach (var type in period.Types)
            {
                Row("failures of a type", type.Failures, null, type);
                foreach (var (action, count) in type.Actions)
                {
                    Row("actions", count, null, type, action);
                }
            }

            void Row(
                string figure,
                ForecastRange range,
                string? unit = null,
                TypeForecast? type = null,
                string? action = null
            ) =>
                csv.WriteRow(
                    name,
                    figure,
                    type?.Design,
                    type?.Type,
                    action,
                    unit,
                    Math.Round(range.Expected, 2),
                    range.Low,
                    range.High
                );
        }
    }
}
