using SelMaint.Contracts.Problems;
using Spectre.Console;

namespace SelMaint.Host.Planning;

/// <summary>Adds a problem's currency and unit of usage to figures and headings, where it names them.</summary>
internal static class Units
{
    public static string InCurrency(this Problem problem, string figure) => Followed(figure, " ", problem.Currency);

    public static string InUsage(this Problem problem, string figure) => Followed(figure, " ", problem.Usage?.Unit);

    public static string CostHeading(this Problem problem, string heading) => Followed(heading, ", ", problem.Currency);

    /// <summary>A table reads its headings as markup, which a currency must not be taken for.</summary>
    public static string CostColumn(this Problem problem, string heading) =>
        Markup.Escape(problem.CostHeading(heading));

    private static string Followed(string text, string separator, string? unit) =>
        unit is null ? text : $"{text}{separator}{unit}";
}
