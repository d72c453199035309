using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.LifeData;

/// <summary>
/// Reads a log of dates as lives in days. A failure, a replacement or an installation leaves its unit new, and a life
/// runs from one of these to the next, or to the end of observation.
/// </summary>
internal sealed class DatedLog
{
    private const string UseAges = "or give ages as numbers in place of the dates";

    private static readonly string[] Installations = ["install", "installed", "installation", "fitted", "new"];

    private readonly TableReader table;
    private readonly LifeDataOptions options;
    private readonly LifeColumns columns;
    private readonly EventColumn? events;
    private readonly int date;
    private readonly int? component;
    private readonly OrderedDictionary<string, List<Entry>> units = [];
    private string? componentId;
    private DateTimeOffset lastDate;

    private DatedLog(TableReader table, LifeDataOptions options)
    {
        this.table = table;
        this.options = options;
        columns = new LifeColumns(table, options, isHistory: true);
        events = columns[ColumnRole.Event] is { } column ? new EventColumn(table, column, options) : null;
        date = columns[ColumnRole.Time]!.Value;
        component = table.Find(
            [.. Enumerable.Range(0, table.Columns.Count).Except(columns.Unused)],
            ["component", "part"]
        );
    }

    // In the order in which they apply on one date.
    private enum Happening
    {
        Failure,
        Renewal,
        End,
    }

    public static LifeSet Read(TableReader table, LifeDataOptions options, CancellationToken cancellation)
    {
        var log = new DatedLog(table, options);
        log.CheckColumns();
        new UnusedColumns(table, options, log.columns).CheckHistories();
        TableRows.ReadAll(table, log.ReadRow, cancellation);
        if (log.units.Count == 0)
        {
            throw options.Units.NothingLeft();
        }

        List<LifeRecord> lives = [.. log.units.Values.SelectMany(log.LivesOf)];
        var hasFailures = log.units.Values.Any(rows => rows.Exists(row => row.What == Happening.Failure));
        return lives.Exists(life => life.IsFailure || !hasFailures)
            ? new LifeSet(
                lives,
                $"{log.columns.Describe()}; in days, from dates. {LifeTally.Of(lives, events: null)}",
                [log.Account(), .. log.events?.Warnings() ?? []]
            )
            : throw log.Refusal(
                "no failure follows an earlier row of its unit, so none has a known age; "
                    + $"add a row \"installed\" for each unit, {UseAges}"
            );
    }

    private string Account() =>
        "Lives are in days, from the dates. Each failure or replacement was taken to leave its unit new. "
        + "The stretch before a unit's first row has no known start, and was not fitted. "
        + FormattableString.Invariant(
            $"Units with no row that ends them were taken to run until the file's last date, {lastDate:yyyy-MM-dd}."
        );

    private InputException Refusal(string cause) =>
        table.HeaderError(
            $"{(table.HasHeader ? $"the column {Names.Quote(table.Columns[date])}" : "the column")} holds dates, "
                + $"not ages, and {cause}"
        );

    private void CheckColumns()
    {
        if (columns[ColumnRole.Unit] is null && !options.Columns.ContainsKey(ColumnRole.Unit))
        {
            throw Refusal($"no column names the unit; give --unit COLUMN, --unit none if there is only one, {UseAges}");
        }

        if (events is null && !options.Columns.ContainsKey(ColumnRole.Event))
        {
            throw Refusal(
                $"no column says what happened; give --event COLUMN, --event none if every row is a failure, {UseAges}"
            );
        }

        var others = columns[ColumnRole.Entry] is { } entry ? [entry] : columns.Unused.Where(table.HoldsDates).ToList();
        if (others is [var other, ..])
        {
            throw Refusal(
                $"{Names.Quote(table.Columns[other])} may say when a life began; delete that column, {UseAges}"
            );
        }
    }

    private void ReadRow()
    {
        var time = table.Time(date);
        lastDate = time > lastDate ? time : lastDate;
        var unit = columns[ColumnRole.Unit] is { } column ? table.Id(column) : "the only one";
        if (Names.FaultInId(unit) is { } fault)
        {
            throw table.Error(columns[ColumnRole.Unit]!.Value, fault);
        }

        if (!options.Units.Contains(unit))
        {
            return;
        }

        if (component is { } part && table.Id(part) != (componentId ??= table.Id(part)))
        {
            throw table.Error(part, $"is not {Names.Quote(componentId)}; a log of dates must be of one component");
        }

        units.TryAdd(unit, []);
        units[unit].Add(new Entry(time, WhatHappened(), table.RowNumber));
    }

    private Happening WhatHappened()
    {
        var action = columns[ColumnRole.Action] is { } column && !table.IsMissing(column) ? table.Id(column) : null;
        if (action is not null && !Renews(action))
        {
            throw table.Error(
                columns[ColumnRole.Action]!.Value,
                $"is {Names.Quote(action)}, but a log of dates can hold only replacements; "
                    + "to fit the effect of other actions, give ages as numbers"
            );
        }

        var meaning = events is null ? RowEvent.Failed : events.TryRead();
        var text = events is null ? "" : table.Text(columns[ColumnRole.Event]!.Value);
        return meaning switch
        {
            RowEvent.Failed => Happening.Failure,
            _ when action is not null || Renews(text) => Happening.Renewal,
            RowEvent.Survived when events is { IsStated: true } && !EventColumn.IsEnd(text) => Happening.Renewal,
            RowEvent.Survived => Happening.End,
            _ => throw table.Error(
                columns[ColumnRole.Event]!.Value,
                $"must be failure, replaced, installed or end in a log of dates, but is {Names.Quote(text)}; "
                    + "with --failed VALUE,… all other rows are preventive replacements"
            ),
        };

        static bool Renews(string word) => RenewalNames.IsUsual(word) || Installations.Contains(ColumnName.Key(word));
    }

    private IEnumerable<LifeRecord> LivesOf(List<Entry> rows)
    {
        var sorted = rows.OrderBy(row => (row.Time, row.What)).ToList();
        if (sorted[^1].What != Happening.End)
        {
            sorted.Add(new Entry(lastDate, Happening.End, 0));
        }

        foreach (var (from, to) in sorted.Zip(sorted.Skip(1)).Where(pair => pair.Second.Time > pair.First.Time))
        {
            if (from.What == Happening.End)
            {
                throw new InputException(
                    $"row {from.Row}",
                    "is no failure, and its unit has later rows; write \"replaced\" if it left the unit new, "
                        + "or else delete it"
                );
            }

            var days = (to.Time - from.Time).TotalDays;
            yield return LifeRecord.FailedBetween(days, to.What == Happening.Failure ? days : double.PositiveInfinity);
        }
    }

    private readonly record struct Entry(DateTimeOffset Time, Happening What, long Row);
}
