using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.LifeData;

/// <param name="Reading">How the file was understood.</param>
public sealed record LifeSet(IReadOnlyList<LifeRecord> Lives, string Reading, IReadOnlyList<string> Warnings);

/// <summary>Reads a table in which each row is the life of one component, or of several alike.</summary>
public sealed class LifeTable
{
    private const long MaxCount = 1_000_000_000;
    private const int RowsNamed = 10;

    private readonly TableReader table;
    private readonly LifeDataOptions options;
    private readonly LifeColumns columns;
    private readonly EventColumn? events;
    private readonly List<LifeRecord> lives = [];
    private readonly List<long> deadOnArrival = [];

    // Unused columns that have held nothing but events so far, with what they held.
    private readonly Dictionary<int, HashSet<string>> eventLike;

    private LifeTable(TableReader table, LifeDataOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new LifeColumns(table, options, isHistory: false);
        events = columns[ColumnRole.Event] is { } column ? new EventColumn(table, column, options.FailedValues) : null;
        var hasNoEvents =
            events is null && columns[ColumnRole.Upper] is null && !options.Columns.ContainsKey(ColumnRole.Event);
        eventLike = (hasNoEvents ? columns.Unused : []).ToDictionary(
            unused => unused,
            _ => new HashSet<string>(StringComparer.OrdinalIgnoreCase)
        );
        var missing = (columns[ColumnRole.Time], columns[ColumnRole.Lower], columns[ColumnRole.Upper]) switch
        {
            (null, null, _) => ColumnRole.Lower,
            (null, _, null) => ColumnRole.Upper,
            _ when events is null && options.FailedValues.Count > 0 => ColumnRole.Event,
            _ when columns[ColumnRole.Unit] is null && !options.Units.IsAll => ColumnRole.Unit,
            _ => (ColumnRole?)null,
        };
        if (missing is { } role)
        {
            throw columns.Missing(role);
        }
    }

    private bool IsDated =>
        (columns[ColumnRole.Count] ?? columns[ColumnRole.Lower] ?? columns[ColumnRole.Upper]) is null
        && table.HoldsDates(columns[ColumnRole.Time]!.Value);

    public static LifeSet Read(Stream stream, LifeDataOptions options, CancellationToken cancellation)
    {
        using var table = LifeColumns.Open(stream, options);
        var reader = new LifeTable(table, options);
        if (reader.IsDated)
        {
            return DatedLog.Read(table, options, cancellation);
        }

        TableRows.ReadAll(table, reader.ReadRow, cancellation);
        if (
            reader
                .eventLike.Where(column => column.Value.Count > 1)
                .Select(column => table.Columns[column.Key])
                .FirstOrDefault() is
            { } name
        )
        {
            throw table.HeaderError(
                $"the column {Names.Quote(name)} looks as if it tells failures from survivals; "
                    + $"give --event {Names.Quote(name)} if it does, or --event none if every row is a failure"
            );
        }

        return reader.lives.Count > 0
            ? new LifeSet(reader.lives, reader.columns.Describe(), [.. reader.Warnings()])
            : throw options.Units.NothingLeft();
    }

    private IEnumerable<string> Warnings()
    {
        if (deadOnArrival.Count > 0)
        {
            var rows = string.Join(", ", deadOnArrival.Take(RowsNamed));
            yield return $"Failures at time 0 stand in {(deadOnArrival.Count == 1 ? "row" : "rows")} {rows}"
                + (deadOnArrival.Count > RowsNamed ? $" and {deadOnArrival.Count - RowsNamed} more." : ".");
        }
    }

    private void ReadRow()
    {
        if (!options.Units.IsAll && !options.Units.Contains(table.Id(columns[ColumnRole.Unit]!.Value)))
        {
            return;
        }

        foreach (var (column, held) in eventLike)
        {
            var text = table.Cell(column).ToString();
            if (held.Add(text) && text != "" && !EventColumn.IsEvent(text))
            {
                eventLike.Remove(column);
            }
        }

        var count = Count();
        var entry = columns.OptionalAge(ColumnRole.Entry) ?? 0;
        var (lower, upper) =
            columns[ColumnRole.Lower] is null && columns[ColumnRole.Upper] is null ? FromTime() : FromBounds();
        if (entry > (lower ?? upper))
        {
            throw table.Error(
                columns[ColumnRole.Entry]!.Value,
                FormattableString.Invariant($"must be at most the row's age, {lower ?? upper}, but is {entry}")
            );
        }

        if (count > 0)
        {
            lives.Add(LifeRecord.FailedBetween(lower ?? entry, upper, entry, count));
            if (upper == 0)
            {
                deadOnArrival.Add(table.RowNumber);
            }
        }
    }

    private long Count()
    {
        if (columns[ColumnRole.Count] is not { } column)
        {
            return 1;
        }

        var count = table.Number(column);
        return count is >= 0 and <= MaxCount && double.IsInteger(count)
            ? (long)count
            : throw table.Error(
                column,
                $"must be a whole number from 0 to {MaxCount:N0}, but is {Names.Quote(table.Text(column))}"
            );
    }

    // The ages between which the life ended. The lower is null where nothing is known of it.
    private (double? Lower, double Upper) FromTime()
    {
        var column = columns[ColumnRole.Time]!.Value;
        if (events is null && table.Cell(column) is [.. var marked, '+'] && AgeBeforePlus(marked.Trim()) is { } reached)
        {
            return LifeColumns.FaultInAge(reached) is { } fault
                ? throw table.Error(column, fault)
                : (reached, double.PositiveInfinity);
        }

        var age = columns.Age(column);
        return (events?.Read() ?? RowEvent.Failed) switch
        {
            RowEvent.Failed => (age, age),
            RowEvent.Survived => (age, double.PositiveInfinity),
            RowEvent.FailedBefore => (null, age),
            _ => throw table.RowError(
                "a failure in an interval needs two ages; name their columns with --lower and --upper"
            ),
        };
    }

    // Books mark a survivor as 300+.
    private double? AgeBeforePlus(ReadOnlySpan<char> text) =>
        NumberText.TryRead(text, options.Table.DecimalMark ?? NumberText.MarkProvedBy(text) ?? '.', out var age)
        && (options.Table.DecimalMark is not null || NumberText.MarkProvedBy(text) is not null || !text.Contains(','))
            ? age
            : null;

    // Beside one bound, the time column is the other.
    private (double? Lower, double Upper) FromBounds()
    {
        var lower = columns.OptionalAge(columns[ColumnRole.Lower] is null ? ColumnRole.Time : ColumnRole.Lower);
        var upperRole = columns[ColumnRole.Upper] is null ? ColumnRole.Time : ColumnRole.Upper;
        var isEndless =
            table.Cell(columns[upperRole]!.Value).TrimStart('+')
            is "inf"
                or "Inf"
                or "INF"
                or "infinity"
                or "Infinity"
                or "∞";
        var upper = isEndless ? null : columns.OptionalAge(upperRole);
        if ((lower ?? upper) is not { } age || lower > upper)
        {
            throw table.RowError(
                lower is null ? "has neither a lower nor an upper age" : "its lower age is above its upper age"
            );
        }

        return events?.Read() switch
        {
            RowEvent.Survived when upper > lower && upperRole == ColumnRole.Upper => throw table.RowError(
                "is a survival, but has two different ages; leave the upper one empty"
            ),
            RowEvent.Survived => (upper ?? age, double.PositiveInfinity),
            RowEvent.FailedBefore => (null, upper ?? age),
            RowEvent.FailedBetween when upper is null => throw table.RowError(
                "is a failure in an interval, but has no upper age"
            ),
            RowEvent.Failed when upper is null => (age, age),
            _ => (lower == 0 ? null : lower, upper ?? double.PositiveInfinity),
        };
    }
}
