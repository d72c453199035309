using System.Globalization;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;
using SelMaint.Onboarding.Layouts;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>The cost and the duration in the current row. What is blank, 0 or a credit counts as not entered.</summary>
internal sealed partial class OrderAmounts(Export export, TableReader table, Dictionary<Field, int> fields)
{
    // Far above any order, and far enough below the largest amount of a design that sums of them fit.
    private const double Largest = 1e12;

    private readonly string? currencyOfHeader = fields.TryGetValue(Field.Cost, out var column)
        ? FieldNames.CurrencyOf(table.Columns[column])
        : null;

    private readonly double hoursPerUnit = fields.TryGetValue(Field.Duration, out var column)
        ? FieldNames.HoursPerUnitOf(table.Columns[column])
        : 1;

    public double? Cost()
    {
        if (!fields.TryGetValue(Field.Cost, out var column) || table.OptionalMoney(column) is not var (cost, sign))
        {
            return null;
        }

        var currency = CodeOf(currencyOfHeader is ['$'] or null ? sign ?? currencyOfHeader : currencyOfHeader);
        export.Currency ??= currency;
        if (currency is not null && currency != export.Currency)
        {
            throw table.Error(
                column,
                $"is in {Names.Quote(currency)}, but earlier costs are in {Names.Quote(export.Currency!)}; "
                    + "convert them to one currency"
            );
        }

        return Entered(cost, column);
    }

    public double? Hours()
    {
        if (!fields.TryGetValue(Field.Duration, out var column))
        {
            return null;
        }

        if (HoursAndMinutes().Match(table.Text(column)) is { Success: true, Groups: [_, var hours, var minutes, ..] })
        {
            return Entered(Number(hours) + (Number(minutes) / 60), column);
        }

        return Entered(table.OptionalNumber(column) * hoursPerUnit, column);

        static double Number(Group digits) => double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    // A dollar's sign does not say whose it is.
    private static string? CodeOf(string? currency) =>
        currency switch
        {
            "€" => "EUR",
            "£" => "GBP",
            "US$" => "USD",
            _ => currency,
        };

    [GeneratedRegex("^([0-9]{1,6}):([0-5][0-9])(:[0-5][0-9])?$")]
    private static partial Regex HoursAndMinutes();

    private double? Entered(double? amount, int column) =>
        amount > Largest ? throw table.Error(column, $"must be at most {Largest:0e0}, but is {amount}")
        : amount > 0 ? amount
        : null;
}
