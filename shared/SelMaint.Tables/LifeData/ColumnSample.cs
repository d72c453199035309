using SelMaint.Contracts.Input;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.LifeData;

/// <summary>A column's cells in the rows that can be seen ahead, to judge what it holds before any is read.</summary>
internal sealed class ColumnSample
{
    private const int ValuesShown = 5;

    public ColumnSample(TableReader table, int column)
    {
        Column = column;
        Name = table.Columns[column];
        Cells = [.. table.CellsAhead(column).Select(cell => NumberText.IsMissing(cell) ? "" : cell)];
        Numbers = [.. Cells.Select(EventColumn.Number)];
        Values = [.. Cells.Where(cell => cell != "").Distinct(StringComparer.OrdinalIgnoreCase)];
        HoldsDates = table.HoldsDates(column);
        HasBlanks = Cells.Contains("");
    }

    public int Column { get; }

    public string Name { get; }

    /// <summary>Empty where a value is missing.</summary>
    public List<string> Cells { get; }

    public List<double?> Numbers { get; }

    /// <summary>The different values of the filled cells.</summary>
    public List<string> Values { get; }

    public bool HoldsDates { get; }

    public bool HasBlanks { get; private set; }

    /// <summary>How many different cells there are, a blank one included.</summary>
    public int Variety => Values.Count + (HasBlanks ? 1 : 0);

    public bool IsNumeric => Values.Count > 0 && Values.TrueForAll(value => EventColumn.Number(value) is not null);

    /// <summary>One mistyped cell must not hide a column of counts or ages.</summary>
    public bool IsMostlyNumeric => 2 * Numbers.Count(number => number is not null) > Cells.Count(cell => cell != "");

    public bool IsWhole => IsNumeric && Numbers.OfType<double>().All(value => value >= 0 && double.IsInteger(value));

    public bool IsFlags => Values.Count > 0 && Values.TrueForAll(value => OutcomeWords.Flag(value) is not null);

    /// <summary>Whether it only numbers the rows.</summary>
    public bool IsRowNumbers => Cells.Count > 2 && Numbers.Zip(Numbers.Skip(1)).All(at => at.Second == at.First + 1);

    /// <summary>Whether its numbers go up and down, as ages in no order do.</summary>
    public bool FallsOften =>
        (double)Numbers.Zip(Numbers.Skip(1)).Count(at => at.Second < at.First) / Numbers.Count is > 0.3 and < 0.7;

    public bool MayBeAges => IsNumeric && (ColumnWords.OfAge(Name) || !(IsRowNumbers || ColumnWords.Describes(Name)));

    public string Shown =>
        string.Join(", ", Values.Take(ValuesShown).Select(Names.Quote))
        + (Values.Count > ValuesShown ? ", …" : "")
        + (HasBlanks ? " and empty cells" : "");

    /// <summary>Takes in a later row's value, while the values are few.</summary>
    public void Note(ReadOnlySpan<char> cell)
    {
        if (NumberText.IsMissing(cell))
        {
            HasBlanks = true;
        }
        else if (Values.Count <= ValuesShown && !Values.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase))
        {
            Values.Add(cell.ToString());
        }
    }

    /// <summary>The rows in which both columns have a number.</summary>
    public List<(double Own, double Other)> Beside(ColumnSample other) =>
        [
            .. Numbers
                .Zip(other.Numbers)
                .Where(row => row is (not null, not null))
                .Select(row => (row.First!.Value, row.Second!.Value)),
        ];
}
