using SelMaint.Contracts.Input;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>Picks rows by what a column says, whatever its letter case or spacing.</summary>
internal sealed class OrderRule
{
    // Enough to show a column of order types whole, and little of one of free text.
    private const int ValuesShown = 20;

    private readonly string flag;
    private readonly string column;
    private readonly HashSet<string> values;
    private readonly HashSet<string> seen = [];
    private bool hasColumn;
    private bool hasMatched;

    private OrderRule(string flag, string column, string list)
    {
        this.flag = flag;
        this.column = column;
        values = [.. list.Split(',').Select(Spellings.KeyOf)];
    }

    public static List<OrderRule> Parse(string flag, IEnumerable<string> texts) =>
        [
            .. texts
                .Where(text => text != OnboardingOptions.None)
                .Select(text =>
                    text.Split('=', 2) is [{ Length: > 0 } column, var list]
                        ? new OrderRule(flag, column, list)
                        : throw new InputException(flag, $"must be Column=value,value, but is {Names.Quote(text)}")
                ),
        ];

    public int? ColumnIn(TableReader table)
    {
        var found = table.Find(column);
        hasColumn |= found is not null;
        return found;
    }

    public bool Matches(string cell)
    {
        var matches = values.Contains(Spellings.KeyOf(cell));
        hasMatched |= matches;
        if (seen.Count < ValuesShown)
        {
            seen.Add(cell);
        }

        return matches;
    }

    /// <summary>A mistyped rule would otherwise turn every failure into preventive work.</summary>
    public void CheckUsed()
    {
        if (!hasMatched)
        {
            throw new InputException(
                flag,
                hasColumn
                    ? $"matches no row; {Names.Quote(column)} has {string.Join(", ", seen.Select(Names.Quote))}"
                    : $"no file of orders has a column {Names.Quote(column)}"
            );
        }
    }
}
