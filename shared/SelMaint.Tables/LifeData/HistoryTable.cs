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
    private readonly OrderedDictionary<string, List<Entry>> units = [];
    private readonly HashSet<string> actions = new(StringComparer.OrdinalIgnoreCase);
    private readonly string[] sensors;
    private readonly SampleScreen screen;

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
    }

    public static HistorySet Read(Stream stream, LifeDataOptions options, CancellationToken cancellation)
    {
        using var table = LifeColumns.Open(stream, options);
        var reader = new HistoryTable(table, options);
        if (reader.columns[ColumnRole.Unit] is null && !options.Columns.ContainsKey(ColumnRole.Unit))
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

        TableRows.ReadAll(table, reader.ReadRow, cancellation);
        if (reader is { isSigned: false, unlessSigned: { } refusal })
        {
            throw refusal;
        }

        var histories = reader.units.Values.Select(reader.ToHistory).ToList();
        return histories.Count > 0
            ? new HistorySet(
                [.. reader.units.Keys],
                histories,
                reader.sensors,
                $"{reader.columns.Describe()}. {reader.Tally(histories)}",
                [.. reader.Warnings(), .. reader.events?.Warnings() ?? [], .. reader.screen.Warnings()]
            )
            : throw options.Units.NothingLeft();
    }

    internal static bool IsActionWord(string text) => ActionWords.Contains(ColumnName.Key(text));

    private string Tally(List<History> histories)
    {
        return $"Counted {LifeTally.Counted(units.Count, "unit")} with {Counted(HistoryEventKind.Failure, "failure")} "
            + $"and {Counted(HistoryEventKind.Maintenance, "action")}.";

        string Counted(HistoryEventKind kind, string noun) =>
            LifeTally.Counted(histories.Sum(history => history.Events.Count(step => step.Kind == kind)), noun);
    }

    private IEnumerable<string> Warnings()
    {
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
        var unit = columns[ColumnRole.Unit] is { } column
            ? Id(column) ?? throw table.Error(column, "is empty, but must name the unit")
            : "";
        if (!options.Units.Contains(unit))
        {
            return;
        }

        var action = columns[ColumnRole.Action] is { } actionColumn ? Id(actionColumn) : null;
        var entry = new Entry(columns.Age(columns[ColumnRole.Time]!.Value), columns.OptionalAge(ColumnRole.Entry))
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
    private Entry WithEvent(Entry entry, EventColumn column)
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

    private History ToHistory(List<Entry> rows)
    {
        var start = rows.Min(row => row.StartAge) ?? 0;
        var steps = new List<HistoryEvent>();
        var meter = start;
        var isFailed = false;
        var entries = rows.Select(row =>
            isSigned && row.Code > 0 ? row with { Failed = false, Action = row.Action ?? $"pm{row.Code}" } : row
        );
        foreach (
            var entry in entries
                .OrderBy(row => row.Usage)
                .ThenBy(row => (row.Action is not null && !row.Failed, row.Failed))
        )
        {
            if (isFailed && (entry.Usage > meter || entry.Failed))
            {
                Maintain(ImpliedRepair);
            }

            steps.Add(HistoryEvent.Run(Math.Max(0, entry.Usage - meter)));
            steps.AddRange(
                sensors
                    .Zip(entry.Samples)
                    .Where(pair => pair.Second is { } value && screen.Admits(pair.First, value))
                    .Select(pair => HistoryEvent.Sample(pair.First, pair.Second!.Value))
            );
            steps.AddRange(entry.Failed ? [HistoryEvent.Failure] : []);
            meter = Math.Max(meter, entry.Usage);
            isFailed = isFailed || entry.Failed;
            if (entry.Action is { } action)
            {
                Maintain(action);
            }
        }

        return new History(options.RunToFailure ? [.. steps, HistoryEvent.Failure] : steps)
        {
            Start = new ComponentState { Age = start },
        };

        // An action keeps the letter case that it first had.
        void Maintain(string action)
        {
            actions.Add(action);
            steps.Add(HistoryEvent.Maintain(actions.TryGetValue(action, out var first) ? first : action));
            isFailed = false;
        }
    }

    private readonly record struct Entry(double Usage, double? StartAge)
    {
        public bool Failed { get; init; }

        public int Code { get; init; }

        public string? Action { get; init; }

        public required double?[] Samples { get; init; }
    }
}
