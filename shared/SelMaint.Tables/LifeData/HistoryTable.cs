using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Maintenance;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <param name="Units">The name of each history's unit.</param>
/// <param name="Reading">How the file was understood.</param>
public sealed record HistorySet(
    IReadOnlyList<string> Units,
    IReadOnlyList<History> Histories,
    IReadOnlyList<string> Sensors,
    string Reading,
    IReadOnlyList<string> Warnings
)
{
    public IEnumerable<string> Actions =>
        Histories
            .SelectMany(history => history.Events)
            .Where(step => step.Kind == HistoryEventKind.Maintenance)
            .Select(step => step.Name)
            .Distinct();
}

/// <summary>
/// Reads a table in which a unit has many rows, each at a reading of its meter and each with any of: sensors' values, a
/// failure, an action. A unit that runs on after a failure with no action named is taken to have had a
/// <see cref="ImpliedRepair"/>.
/// </summary>
public sealed class HistoryTable
{
    internal const string ImpliedRepair = "repair";

    private static readonly string[] ActionWords =
    [
        "pm",
        "preventive",
        "preventative",
        "service",
        "maintenance",
        "overhaul",
        "repair",
        "replace",
        "replaced",
        "replacement",
    ];

    private readonly TableReader table;
    private readonly LifeDataOptions options;
    private readonly LifeColumns columns;
    private readonly EventColumn? events;
    private readonly OrderedDictionary<string, List<HistoryRow>> units = [];
    private readonly HashSet<string> actions = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] sensors;
    private readonly SampleScreen screen;
    private readonly bool isRowPerUnit;

    // Event codes above 1 are actions only if some row turns out to have the code −1.
    private InputException? unlessSigned;
    private bool isSigned;

    private HistoryTable(TableReader table, LifeDataOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new LifeColumns(table, options, isHistory: true);
        events = columns[ColumnRole.Event] is { } column ? new EventColumn(table, column, options) : null;
        sensors = [.. columns.Sensors.Select(sensor => ColumnName.WithoutUnit(table.Columns[sensor]))];
        foreach (var sensor in sensors)
        {
            if (
                (
                    Names.FaultInId(sensor)
                    ?? (sensors.Count(sensor.Equals) > 1 ? $"{Names.Quote(sensor)} stands twice" : null)
                ) is
                { } fault
            )
            {
                throw table.HeaderError($"a sensor's name {fault}");
            }
        }

        screen = new SampleScreen(sensors, options.Ranges);

        // Ages that fall as well as rise are no readings of one meter.
        isRowPerUnit =
            columns[ColumnRole.Unit] is null
            && !options.Columns.ContainsKey(ColumnRole.Unit)
            && options.Units.IsAll
            && columns[ColumnRole.Action] is null
            && sensors.Length > 0
            && columns[ColumnRole.Entry] is null
            && columns[ColumnRole.Time] is { } time
            && columns.Sample(time) is { FallsOften: true };
    }

    public static HistorySet Read(Stream stream, LifeDataOptions options, CancellationToken cancellation)
    {
        using var table = LifeColumns.Open(stream, options);
        var reader = new HistoryTable(table, options);
        if (
            reader.columns[ColumnRole.Unit] is null
            && !options.Columns.ContainsKey(ColumnRole.Unit)
            && !reader.isRowPerUnit
        )
        {
            throw table.NoColumn(
                "unit",
                "name it with --unit COLUMN, or give --unit none if all rows are of one component"
            );
        }

        if (reader.events is null && !options.RunToFailure && !options.Columns.ContainsKey(ColumnRole.Event))
        {
            throw table.NoColumn(
                "event",
                "name it with --event COLUMN, or give --run-to-failure if each unit failed at its last row, "
                    + "or --event none if every row is a failure"
            );
        }

        if (reader.columns[ColumnRole.Time] is { } time && table.HoldsDates(time))
        {
            throw table.HeaderError(
                $"{Names.Quote(table.Columns[time])} is a date, but must be {LifeColumns.AgeNotDate}"
            );
        }

        new UnusedColumns(table, options, reader.columns).CheckHistories();
        TableRows.ReadAll(table, reader.ReadRow, cancellation);
        if (reader is { isSigned: false, unlessSigned: { } refusal })
        {
            throw refusal;
        }

        return reader.units.Count > 0 ? reader.ToSet() : throw options.Units.NothingLeft();
    }

    internal static bool IsActionWord(string text) => ActionWords.Contains(ColumnName.Key(text));

    private HistorySet ToSet()
    {
        var sorted = units.Values.Select(InOrder).ToList();
        var areStartStop = RowTiming.AreStartStop(sorted);
        bool[] holdOverRow = [.. sensors.Select((_, sensor) => areStartStop || RowTiming.IsFixed(sorted, sensor))];
        var names = new List<string>();
        var histories = new List<History>();
        foreach (var (unit, rows) in units.Keys.Zip(sorted))
        {
            var windows = RowTiming.Windows(rows);
            foreach (var (index, window) in windows.Index())
            {
                names.Add(index == 0 ? unit : $"window{index + 1}-{unit}");
                histories.Add(ToHistory(window, holdOverRow, options.RunToFailure && window == windows[^1]));
            }
        }

        var held = string.Join(", ", sensors.Where((_, sensor) => holdOverRow[sensor]).Select(Names.Quote));
        var timing =
            held == "" ? ""
            : areStartStop ? $" Holding from each row's start to its stop: {held}."
            : $" Fixed for each unit, and holding from its start: {held}.";
        return new HistorySet(
            names,
            histories,
            sensors,
            $"{columns.Describe()}. {Tally(histories)}{timing}",
            [.. Warnings(gaps: histories.Count - units.Count), .. events?.Warnings() ?? [], .. screen.Warnings()]
        );
    }

    private string Tally(List<History> histories)
    {
        return $"Counted {LifeTally.Counted(units.Count, "unit")} with {Counted(HistoryEventKind.Failure, "failure")} "
            + $"and {Counted(HistoryEventKind.Maintenance, "action")}.";

        string Counted(HistoryEventKind kind, string noun) =>
            LifeTally.Counted(histories.Sum(history => history.Events.Count(step => step.Kind == kind)), noun);
    }

    private IEnumerable<string> Warnings(int gaps)
    {
        if (gaps > 0)
        {
            yield return $"Left out {LifeTally.Counted(gaps, "gap")} in which a unit was not watched. "
                + "After a gap its age is taken to be the reading of its meter.";
        }

        if (
            units
                .FirstOrDefault(unit =>
                    unit.Value.Zip(unit.Value.Skip(1)).Any(pair => pair.Second.Usage < pair.First.Usage)
                )
                .Key is
            { } unsorted
        )
        {
            yield return $"The rows of unit {Names.Quote(unsorted)} are not in order of time, and were sorted. "
                + "Times must count from when the unit was new, not from its previous row.";
        }
    }

    private void ReadRow()
    {
        var unit =
            columns[ColumnRole.Unit] is { } column
                ? Id(column) ?? throw table.Error(column, "is empty, but must name the unit")
            : isRowPerUnit ? $"row{table.RowNumber}"
            : "";
        if (!options.Units.Contains(unit))
        {
            return;
        }

        var action = columns[ColumnRole.Action] is { } actionColumn ? Id(actionColumn) : null;
        var entry = new HistoryRow(
            columns.Age(columns[ColumnRole.Time]!.Value),
            columns.OptionalAge(ColumnRole.Entry),
            table.RowNumber
        )
        {
            Action = LifeDataOptions.None.Equals(action, StringComparison.OrdinalIgnoreCase) ? null : action,
            Samples = [.. columns.Sensors.Select(table.OptionalNumber)],
        };
        if (entry.StartAge > entry.Usage)
        {
            throw table.Error(columns[ColumnRole.Entry]!.Value, "must be at most the row's time");
        }

        units.TryAdd(unit, []);
        units[unit]
            .Add(
                events is null
                    ? entry with
                    {
                        Failed = !options.RunToFailure && entry.Action is null,
                    }
                    : WithEvent(entry, events)
            );
    }

    // Where −1 marks failures, as in R's VAM package, 0 is the end and 1, 2, … are kinds of preventive action.
    private HistoryRow WithEvent(HistoryRow entry, EventColumn column)
    {
        var text = table.Text(columns[ColumnRole.Event]!.Value);
        var code = column.IsStated ? null : EventColumn.Number(text);
        if (code is -1 or (> 1 and < 100) && double.IsInteger(code.Value))
        {
            isSigned |= code == -1;
            unlessSigned ??= code > 1 ? column.Unknown() : null;
            return entry with { Failed = code == -1, Code = (int)code };
        }

        var meaning = column.TryRead();
        return meaning switch
        {
            RowEvent.Failed => entry with { Failed = true, Code = code == 1 ? 1 : 0 },
            null or RowEvent.Survived when IsActionWord(text) => entry with { Action = entry.Action ?? text },
            _ when meaning == RowEvent.Survived || text == "" => entry,
            _ => throw column.Unknown(", and keep actions in a column named action"),
        };
    }

    private string? Id(int column)
    {
        var id = table.Id(column);
        if (id == "")
        {
            return null;
        }

        return Names.FaultInId(id) is { } fault ? throw table.Error(column, fault) : id;
    }

    private List<HistoryRow> InOrder(List<HistoryRow> rows) =>
        [
            .. rows.Select(row =>
                    isSigned && row.Code > 0 ? row with { Failed = false, Action = row.Action ?? $"pm{row.Code}" } : row
                )
                .OrderBy(row => row.Usage)
                .ThenBy(row => (row.Action is not null && !row.Failed, row.Failed)),
        ];

    /// <param name="holdOverRow">
    /// For each sensor, whether a row's value held over the usage that leads up to it.
    /// </param>
    private History ToHistory(List<HistoryRow> rows, bool[] holdOverRow, bool endsInFailure)
    {
        var start = rows.Min(row => row.StartAge) ?? 0;
        var steps = new List<HistoryEvent>();
        var meter = start;
        var isFailed = false;
        foreach (var entry in rows)
        {
            if (isFailed && (entry.Usage > meter || entry.Failed))
            {
                Maintain(ImpliedRepair);
            }

            AddSamples(entry, heldOverRow: true);
            steps.Add(HistoryEvent.Run(Math.Max(0, entry.Usage - meter)));
            AddSamples(entry, heldOverRow: false);
            steps.AddRange(entry.Failed ? [HistoryEvent.Failure] : []);
            meter = Math.Max(meter, entry.Usage);
            isFailed = isFailed || entry.Failed;
            if (entry.Action is { } action)
            {
                Maintain(action);
            }
        }

        return new History(endsInFailure ? [.. steps, HistoryEvent.Failure] : steps)
        {
            Start = new ComponentState { Age = start },
        };

        void AddSamples(HistoryRow row, bool heldOverRow)
        {
            for (var sensor = 0; sensor < sensors.Length; sensor++)
            {
                if (
                    holdOverRow[sensor] == heldOverRow
                    && row.Samples[sensor] is { } value
                    && screen.Admits(sensors[sensor], value)
                )
                {
                    steps.Add(HistoryEvent.Sample(sensors[sensor], value));
                }
            }
        }

        // An action keeps the letter case that it first had.
        void Maintain(string action)
        {
            actions.Add(action);
            steps.Add(HistoryEvent.Maintain(actions.TryGetValue(action, out var first) ? first : action));
            isFailed = false;
        }
    }
}
