using System.Buffers;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Values;

/// <summary>
/// Reads one column's numbers under one decimal mark. 1.234 and 1,234 each have two readings, so the mark comes from
/// the user, from a number in the column that has only one, or from the other columns if they agree. Failing all that,
/// a point is a decimal point where nothing speaks against it, and the rest is refused.
/// </summary>
internal sealed class NumberColumn(int column, RowQueue rows, char separator, TableOptions options)
{
    private static readonly SearchValues<char> Marks = SearchValues.Create(".,．，");

    private char? mark = options.DecimalMark;
    private bool hasWholeNumbers;
    private bool hasLookedAhead;

    /// <summary>Whether its numbers may have a currency beside them.</summary>
    public bool IsMoney { get; set; }

    /// <summary>Reads the current row's cell, or returns why it cannot.</summary>
    public string? Read(out double value)
    {
        var text = CellOf(rows.Current, column);
        if (
            rows.Current.IsStoredNumber(column)
                ? NumberText.TryRead(text, '.', out value)
                : TryReadTyped(text, out value)
        )
        {
            return null;
        }

        var shown = Names.Quote(text.ToString());
        if (!NumberText.IsNumber(text))
        {
            return text.IsEmpty ? "is empty, but needs a number" : $"must be a finite number, but is {shown}";
        }

        return mark is null
            ? $"{shown} could have a decimal mark or a separator of thousands; "
                + $"name the decimal mark with {options.Spell("decimal", "point")} or "
                + $"{options.Spell("decimal", "comma")}"
            : $"{shown} does not fit the decimal {(mark == '.' ? "point" : "comma")} of this column; "
                + "write all its numbers alike";
    }

    private ReadOnlySpan<char> CellOf(Row row, int position) =>
        IsMoney ? MoneyText.Amount(row[position], out _) : row[position];

    private bool TryReadTyped(ReadOnlySpan<char> text, out double value)
    {
        if (mark is null && !text.ContainsAny(Marks))
        {
            hasWholeNumbers = true;
            return NumberText.TryRead(text, '.', out value);
        }

        mark ??= NumberText.MarkProvedBy(text)
            ?? (NumberText.IsNumber(text) && !hasLookedAhead ? MarkFromOtherCells(text) : null);
        value = 0;
        return mark is { } known && NumberText.TryRead(text, known, out value);
    }

    private char? MarkFromOtherCells(ReadOnlySpan<char> text)
    {
        hasLookedAhead = true;
        var elsewhere = new HashSet<char>();
        foreach (var row in rows.Upcoming().Prepend(rows.Current))
        {
            for (var other = 0; other < row.Width; other++)
            {
                if (
                    !row.IsStoredNumber(other)
                    && row[other].ContainsAny('.', ',')
                    && NumberText.MarkProvedBy(CellOf(row, other)) is { } proved
                )
                {
                    if (other == column)
                    {
                        return proved;
                    }

                    elsewhere.Add(proved);
                }
            }

            hasWholeNumbers |= !row[column].ContainsAny('.', ',') && NumberText.IsNumber(CellOf(row, column));
        }

        return Weigh(written: text.Contains('.') ? '.' : ',', elsewhere);
    }

    // Other columns may hold ids that only look like numbers, so they make a value a thousand times larger only where
    // the separator says the same: semicolons go with decimal commas, and commas with decimal points.
    private char? Weigh(char written, HashSet<char> elsewhere) =>
        (written, elsewhere.Contains('.'), elsewhere.Contains(','), separator) switch
        {
            ('.', true, false, _) or ('.', true, _, ',') or ('.', false, false, ',') => '.',
            (',', false, true, _) or ('.', false, true, ';') => ',',
            (',', true, false, ',') => '.',

            // 950 beside 1.234 is how grouped thousands look.
            ('.', false, false, not ';') when !hasWholeNumbers => '.',
            _ => null,
        };
}
