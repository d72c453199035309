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
    private readonly UnusedColumns unused;
    private readonly List<LifeRecord> lives = [];
    private readonly List<long> deadOnArrival = [];
    private readonly List<long> withoutAge = [];

    private LifeTable(TableReader table, LifeDataOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new LifeColumns(table, options, isHistory: false);
        events = columns[ColumnRole.Event] is { } column
            ? new EventColumn(table, column, options, isOfLives: true)
            : null;
        unused = new UnusedColumns(table, options, columns);
        if (HasColumnPerOutcome && (columns[ColumnRole.Event] ?? columns[ColumnRole.Count]) is not null)
        {
            throw new InputException("--failures", "takes the place of --event and --count, as does --suspensions");
        }

        var missing = (columns[ColumnRole.Time], columns[ColumnRole.Lower], columns[ColumnRole.Upper]) switch
        {
            (null, null, not null) => ColumnRole.Lower,
            (null, not null, null) => ColumnRole.Upper,
            _ when events is null && options.FailedValues.Count + options.SurvivedValues.Count > 0 => ColumnRole.Event,
            _ when columns[ColumnRole.Unit] is null && !options.Units.IsAll => ColumnRole.Unit,
            _ => (ColumnRole?)null,
        };
        if (missing is { } role)
        {
            throw columns.Missing(role);
        }
    }

    private bool HasColumnPerOutcome => (columns[ColumnRole.Failures] ?? columns[ColumnRole.Suspensions]) is not null;

    private bool HasBounds => (columns[ColumnRole.Lower] ?? columns[ColumnRole.Upper]) is not null;

    private bool HoldsDates => columns[ColumnRole.Time] is { } time && table.HoldsDates(time);

    public static LifeSet Read(Stream stream, LifeDataOptions options, CancellationToken cancellation)
    {
        using var table = LifeColumns.Open(stream, options);
        var reader = new LifeTable(table, options);
        if (reader.HoldsDates)
        {
            return reader.HasBounds || reader.HasColumnPerOutcome || reader.columns[ColumnRole.Count] is not null
                ? throw table.HeaderError(
                    $"{Names.Quote(table.Columns[reader.columns[ColumnRole.Time]!.Value])} is a date, "
                        + $"but must be {LifeColumns.AgeNotDate}"
                )
                : DatedLog.Read(table, options, cancellation);
        }

        reader.unused.CheckLives();
        TableRows.ReadAll(table, reader.ReadRow, cancellation);

        // In a long table that is sorted by outcome, the first rows do not show it.
        reader.unused.CheckOutcomes();
        return reader.lives.Count > 0
            ? new LifeSet(
                reader.lives,
                $"{reader.columns.Describe()}. {LifeTally.Of(reader.lives, reader.events)}",
                [.. reader.Warnings(), .. reader.events?.Warnings() ?? []]
            )
            : throw options.Units.NothingLeft();
    }

    private static string Rows(List<long> numbers) =>
        $"{(numbers.Count == 1 ? "row" : "rows")} {string.Join(", ", numbers.Take(RowsNamed))}"
        + (numbers.Count > RowsNamed ? $" and {numbers.Count - RowsNamed} more" : "");

    private IEnumerable<string> Warnings()
    {
        if (deadOnArrival.Count > 0)
        {
            yield return $"Failures at time 0 stand in {Rows(deadOnArrival)}.";
        }

        if (withoutAge.Count > 0)
        {
            yield return $"Left out for want of an age: {Rows(withoutAge)}.";
        }

        if (HasBounds && columns[ColumnRole.Suspensions] is not null)
        {
            yield return "The suspensions of an interval were taken to have run until its end.";
        }
    }

    private void ReadRow()
    {
        if (!options.Units.IsAll && !options.Units.Contains(table.Id(columns[ColumnRole.Unit]!.Value)))
        {
            return;
        }

        unused.NoteRow();
        if (!HasBounds && columns[ColumnRole.Time] is { } time && table.IsMissing(time))
        {
            withoutAge.Add(
                options.SkipsMissingAges
                    ? table.RowNumber
                    : throw table.Error(time, "has no age; to leave such rows out, give --skip-missing")
            );
        }
        else if (!HasColumnPerOutcome)
        {
            Add(HasBounds ? FromBounds() : FromTime(), columns[ColumnRole.Count] is { } count ? Count(count) : 1);
        }
        else if (HasBounds || columns[ColumnRole.Time] is not null)
        {
            ReadCounts();
        }
        else
        {
            ReadLists();
        }
    }

    private void ReadCounts()
    {
        var (lower, upper) = HasBounds ? FromBounds() : FromTime();
        var reached = double.IsFinite(upper) ? upper : lower;
        if (Filled(ColumnRole.Failures) is { } failures)
        {
            Add((lower, upper), Count(failures));
        }

        if (Filled(ColumnRole.Suspensions) is { } suspensions)
        {
            Add((reached, double.PositiveInfinity), Count(suspensions));
        }

        int? Filled(ColumnRole role) =>
            columns[role] is { } column && !table.IsBlank(column) && table.Cell(column) is not "-" ? column : null;
    }

    private void ReadLists()
    {
        if (columns.OptionalAge(ColumnRole.Failures) is { } failed)
        {
            Add((failed, failed), 1);
        }

        if (columns.OptionalAge(ColumnRole.Suspensions) is { } reached)
        {
            Add((reached, double.PositiveInfinity), 1);
        }
    }

    private void Add((double? Lower, double Upper) ages, long count)
    {
        var (lower, upper) = ages;
        var entry = columns.OptionalAge(ColumnRole.Entry) ?? 0;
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

    private long Count(int column)
    {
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

    private double? Bound(ColumnRole role) =>
        LifeLayouts.IsOpenBound(table.Cell(columns[role]!.Value).ToString()) ? null : columns.OptionalAge(role);

    // Beside one bound, the time column is the other.
    private (double? Lower, double Upper) FromBounds()
    {
        var lower = Bound(columns[ColumnRole.Lower] is null ? ColumnRole.Time : ColumnRole.Lower);
        var upperRole = columns[ColumnRole.Upper] is null ? ColumnRole.Time : ColumnRole.Upper;
        var upper = Bound(upperRole);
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
