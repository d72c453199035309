using System.Globalization;
using SelMaint.Contracts.Results;

namespace SelMaint.Contracts.Api;

/// <summary>A forecast's months and figures, as the console and the command line both show them.</summary>
public static class ForecastWords
{
    public static bool IsWholeMonth(this ForecastPeriod month) => month.From.AddMonths(1) == month.Until;

    public static string Name(this ForecastPeriod month) =>
        (month.IsWholeMonth() ? "" : "Rest of ") + month.From.ToString("MMM yyyy", CultureInfo.InvariantCulture);

    public static string InWords(this ForecastRange range) => $"{Rounded(range.Expected)} ({range.Ends()})";

    public static string Ends(this ForecastRange range) => $"{Rounded(range.Low)} to {Rounded(range.High)}";

    /// <summary>To three digits, or to tenths. More would claim a precision that a simulation does not have.</summary>
    public static string Rounded(double figure)
    {
        var step = Math.Pow(10, Math.Max(-1, Math.Floor(Math.Log10(figure)) - 2));
        var rounded = Math.Round(figure / step) * step;
        return rounded == 0 && figure > 0 ? "<0.1" : rounded.ToString("#,0.#", CultureInfo.InvariantCulture);
    }
}
