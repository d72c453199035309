using SelMaint.Contracts.Input;

namespace SelMaint.Tables.LifeData;

public enum DataKind
{
    Lives,
    Histories,
    Facts,
}

/// <summary>Tells from a table's header and first rows what kind of data it holds.</summary>
public static class DataKinds
{
    private const int RowsLookedAt = 5000;
    private const int ManyContinuations = 10;

    /// <summary>The kind, with a warning if the table could well be of another.</summary>
    public static (DataKind Kind, string? Doubt) Of(Stream stream, LifeDataOptions options)
    {
        using var table = LifeColumns.Open(stream, options);
        var hasFactColumns =
            table.Find("asset", "asset id") is not null
            && table.Find("time", "timestamp", "date") is not null
            && (options.CountsCalendar || table.Find("meter", "meter reading") is not null)
            && (table.Find("kind", "component") is not null || options.Components.Count > 0);
        if (options.Columns.Count == 0 && hasFactColumns)
        {
            return (DataKind.Facts, null);
        }

        if (options.Columns.ContainsKey(ColumnRole.Failures) || options.Columns.ContainsKey(ColumnRole.Suspensions))
        {
            return (DataKind.Lives, null);
        }

        if (options.RunToFailure || options.Sensors.Count > 0 || options.Columns.ContainsKey(ColumnRole.Action))
        {
            return (DataKind.Histories, null);
        }

        try
        {
            return OfRows(
                table,
                new LifeColumns(table, options, isHistory: true),
                isUnitNamed: options.Columns.ContainsKey(ColumnRole.Unit)
            );
        }
        catch (InputException)
        {
            // It is no table of histories. If it is none of lives either, their reader says why.
            return (DataKind.Lives, null);
        }
    }

    private static (DataKind, string?) OfRows(TableReader table, LifeColumns columns, bool isUnitNamed)
    {
        if (columns[ColumnRole.Unit] is not { } unit || table.HoldsDates(columns[ColumnRole.Time]!.Value))
        {
            return (DataKind.Lives, null);
        }

        var events = columns[ColumnRole.Event] is { } column
            ? new EventColumn(table, column, new LifeDataOptions())
            : null;
        var latest = new Dictionary<string, (double Time, bool HasEnded)>();
        var continuations = 0;
        var resumes = false;
        var onlyContinues = true;
        var isSortedByTime = true;
        var previousTime = 0.0;
        string? repeated = null;
        var hasRepairs = isUnitNamed;
        var readsAsOneLife = true;
        var endsAfterFailure = false;
        for (var count = 0; count < RowsLookedAt && table.Read(); count++)
        {
            var name = table.Id(unit);
            var time = table.Number(columns[ColumnRole.Time]!.Value);
            var hasEnded = events?.TryRead() == RowEvent.Survived;
            var entry = columns.OptionalAge(ColumnRole.Entry);
            isSortedByTime &= time >= previousTime;
            previousTime = time;
            var text = columns[ColumnRole.Event] is { } cell ? table.Text(cell) : "";
            hasRepairs |= EventColumn.Number(text) == -1 || HistoryTable.IsActionWord(text);
            if (name != "" && latest.TryGetValue(name, out var before))
            {
                repeated ??= name;
                readsAsOneLife &=
                    time >= before.Time
                    && (!before.HasEnded || columns[ColumnRole.Action] is not null || entry > before.Time);
                onlyContinues &= before.HasEnded && time > before.Time;
                continuations++;
                resumes |= entry == before.Time;
                endsAfterFailure |= hasEnded || columns[ColumnRole.Action] is not null;
            }

            latest[name] = (time, hasEnded);
        }

        // Lives would not all outlast the one before, with no failure but in a unit's last row.
        var isWatchedToFailure = onlyContinues && (resumes || (continuations >= ManyContinuations && !isSortedByTime));
        return repeated is null ? (DataKind.Lives, null)
            : hasRepairs || isWatchedToFailure || (readsAsOneLife && endsAfterFailure) ? (DataKind.Histories, null)
            : (
                DataKind.Lives,
                $"Unit {Names.Quote(repeated)} has several rows, and each was taken for a life of its own. "
                    + "If they are readings of one meter, give --data histories; if not, --data lives silences this."
            );
    }
}
