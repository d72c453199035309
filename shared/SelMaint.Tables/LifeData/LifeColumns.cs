using NodaTime;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.LifeData;

/// <summary>What a column can be for. Each has an option of the same name.</summary>
public enum ColumnRole
{
    Event,
    Entry,
    Count,
    Lower,
    Upper,
    Action,
    Unit,
    Time,

    /// <summary>Beside a column of ages, how many failed at each. Without one, the ages of the failures.</summary>
    Failures,

    /// <summary>The same for the components that were last seen working.</summary>
    Suspensions,
}

/// <summary>Which column has which role: the one that the user named, or else the one with a usual name.</summary>
public sealed class LifeColumns
{
    internal const string AgeNotDate =
        "an age here: a number of hours, days or the like since the unit was new. "
        + "Dates are read only from a log of nothing but units, dates and events";

    // Wider than any unit's ages, and narrow enough that their squares and sums stay finite.
    private const double MinAge = 1e-30;
    private const double MaxAge = 1e30;

    private static readonly Dictionary<ColumnRole, string[]> UsualNames = new()
    {
        [ColumnRole.Event] =
        [
            "event",
            "status",
            "state",
            "failed",
            "failure",
            "is failure",
            "is failed",
            "f/s",
            "f or s",
            "state f or s",
            "observed",
            "event type",
            "outcome",
            "delta",
            "censored",
            "is censored",
            "right censored",
            "suspended",
            "suspension",
            "survived",
            "censor",
            "cens",
            "censoring",
        ],
        [ColumnRole.Entry] =
        [
            "entry",
            "entry age",
            "entry time",
            "age at entry",
            "start age",
            "truncation",
            "left truncation",
        ],
        [ColumnRole.Count] = ["count", "quantity", "qty", "number in state", "frequency", "freq", "n"],
        [ColumnRole.Lower] =
        [
            "lower",
            "left",
            "lower bound",
            "last inspected",
            "interval start",
            "last inspection",
            "previous inspection",
            "last seen working",
        ],
        [ColumnRole.Upper] = ["upper", "right", "upper bound", "interval end"],
        [ColumnRole.Action] = ["action", "maintenance"],
        [ColumnRole.Unit] =
        [
            "unit",
            "unit id",
            "unit number",
            "system",
            "system id",
            "asset",
            "asset id",
            "engine",
            "machine",
            "vehicle",
            "serial",
            "serial number",
            "id",
        ],
        [ColumnRole.Time] =
        [
            "meter",
            "time",
            "age",
            "time to failure",
            "ttf",
            "failure time",
            "life",
            "lifetime",
            "duration",
            "usage",
            "state end time",
            "hours",
            "operating hours",
            "running hours",
            "run hours",
            "run time",
            "hrs",
            "cycles",
            "cycle",
            "miles",
            "mileage",
            "km",
            "kilometres",
            "kilometers",
            "distance",
            "odometer",
            "days",
            "weeks",
            "months",
            "years",
            "times",
            "t",
        ],
        [ColumnRole.Failures] = [],
        [ColumnRole.Suspensions] = [],
    };

    // In a history these name the event, if nothing else does.
    private static readonly string[] VagueEventNames = ["type", "category"];

    private readonly TableReader table;
    private readonly int?[] columns = new int?[UsualNames.Count];
    private readonly HashSet<int> taken = [];
    private readonly Dictionary<int, ColumnSample> samples = [];

    public LifeColumns(TableReader table, LifeDataOptions options, bool isHistory)
    {
        this.table = table;
        foreach (var (role, name) in options.Columns.Where(named => named.Value != LifeDataOptions.None))
        {
            columns[(int)role] = Take(name, OptionOf(role));
        }

        foreach (var name in options.Ignored.Distinct())
        {
            Take(name, "--ignore");
        }

        var sensors = options.Sensors is [LifeDataOptions.All or LifeDataOptions.None] ? [] : options.Sensors;
        var named = sensors.Distinct().Select(sensor => Take(sensor, "--sensors")).ToList();
        var isTimeTheAge =
            this[ColumnRole.Time] is { } time
            && table.Find(UsualNames[ColumnRole.Lower]) != time
            && table.Find(UsualNames[ColumnRole.Upper]) != time;
        ColumnRole[] idle =
            isHistory ? [ColumnRole.Count, ColumnRole.Lower, ColumnRole.Upper]
            : (this[ColumnRole.Failures] ?? this[ColumnRole.Suspensions]) is not null
                ? [ColumnRole.Action, ColumnRole.Event, ColumnRole.Count]
            : isTimeTheAge ? [ColumnRole.Action, ColumnRole.Lower, ColumnRole.Upper]
            : [ColumnRole.Action];
        foreach (var role in Enum.GetValues<ColumnRole>().Except(idle).Except(options.Columns.Keys))
        {
            Find(
                role,
                role == ColumnRole.Time && this[ColumnRole.Upper] is not null && this[ColumnRole.Lower] is not null
                    ? []
                    : UsualNames[role]
            );
        }

        if (
            isHistory
            && this[ColumnRole.Event] is null
            && !options.Columns.ContainsKey(ColumnRole.Event)
            && !options.RunToFailure
        )
        {
            Find(ColumnRole.Event, VagueEventNames);
        }

        var layouts = new LifeLayouts(table, options, this);
        if (isHistory)
        {
            layouts.FindStartStop();
        }
        else
        {
            layouts.FindForLives();
        }

        if (
            this[ColumnRole.Time] is null
            && this[ColumnRole.Lower] is null
            && this[ColumnRole.Upper] is null
            && !MayBeLists
        )
        {
            var rest = table.Columns.Count == 1 && taken.Count == 0 ? [0] : Unused;
            columns[(int)ColumnRole.Time] = rest is [var only]
                ? only
                : table.Find(taken, ["date"]) ?? throw Missing(ColumnRole.Time);
            taken.Add(this[ColumnRole.Time]!.Value);
        }

        Sensors = options.Sensors is [LifeDataOptions.All] ? Unused : named;
        taken.UnionWith(Sensors);
    }

    public IReadOnlyList<int> Sensors { get; }

    /// <summary>The named columns that have no role.</summary>
    internal IReadOnlyList<int> Unused =>
        [
            .. Enumerable
                .Range(0, table.Columns.Count)
                .Where(column => !taken.Contains(column) && table.Columns[column] != ""),
        ];

    // With no column of ages, those of failures and suspensions hold the ages themselves, unless another may.
    private bool MayBeLists =>
        (this[ColumnRole.Failures] ?? this[ColumnRole.Suspensions]) is not null
        && !Unused.Any(column => Sample(column).MayBeAges);

    public int? this[ColumnRole role] => columns[(int)role];

    /// <summary>Opens a table, telling it the names that mark the header.</summary>
    public static TableReader Open(Stream stream, LifeDataOptions options) =>
        TableReader.Open(
            stream,
            options.Table with
            {
                // Only the time between dates counts.
                TimeZone = options.Table.TimeZone ?? DateTimeZone.Utc,
                ColumnNames = options.Table.ColumnNames is { } names ? NameList.Expand(names) : null,
                ExpectedColumns =
                [
                    .. UsualNames.Values.SelectMany(usual => usual),
                    .. VagueEventNames,
                    .. options.Columns.Values,
                    .. options.Sensors,
                    .. options.Ignored,
                ],
            }
        );

    public static string OptionOf(ColumnRole role) => $"--{role.ToString().ToLowerInvariant()}";

    /// <summary>Why a number cannot be an age, or null if it can.</summary>
    internal static string? FaultInAge(double age) =>
        age switch
        {
            < 0 => FormattableString.Invariant($"must be 0 or more, but is {age}"),
            > MaxAge or (> 0 and < MinAge) => FormattableString.Invariant(
                $"must be 0 or from {MinAge} to {MaxAge}, but is {age}; use another unit"
            ),
            _ => null,
        };

    /// <summary>The current row's age in a column; null if the cell is blank or there is no such column.</summary>
    internal double? OptionalAge(ColumnRole role) =>
        this[role] is { } column && !table.IsMissing(column) ? Age(column) : null;

    public double Age(int column)
    {
        double age;
        try
        {
            age = table.Number(column);
        }
        catch (InputException) when (TimeText.IsDate(table.Cell(column)))
        {
            throw table.Error(column, $"is a date, but must be {AgeNotDate}");
        }

        return FaultInAge(age) is { } fault ? throw table.Error(column, fault) : age;
    }

    internal InputException Missing(ColumnRole role) =>
        table.NoColumn(OptionOf(role)[2..], $"name it with {OptionOf(role)} COLUMN");

    internal ColumnSample Sample(int column) =>
        samples.TryGetValue(column, out var known) ? known : samples[column] = new ColumnSample(table, column);

    internal int? FindUnused(params ReadOnlySpan<string> names) => table.Find(taken, names);

    internal void Assign(ColumnRole role, int? column)
    {
        columns[(int)role] = column;
        if (column is { } found)
        {
            taken.Add(found);
        }
    }

    internal void Release(ColumnRole role)
    {
        taken.Remove(this[role] ?? -1);
        columns[(int)role] = null;
    }

    /// <summary>Says which column was taken for what, so that a wrong guess is seen.</summary>
    internal string Describe()
    {
        var roles = Enum.GetValues<ColumnRole>()
            .OrderByDescending(role => role <= ColumnRole.Time ? (int)role : -(int)role)
            .Where(role => this[role] is not null)
            .Select(role =>
                $"{OptionOf(role)} "
                + $"{(table.HasHeader ? Names.Quote(table.Columns[this[role]!.Value]) : "(the only column)")}"
            );
        var unused =
            Unused.Count == 0
                ? ""
                : "; not used: "
                    + $"{string.Join(", ", Unused.Take(8).Select(column => Names.Quote(table.Columns[column])))}";
        return $"{string.Join(" ", roles)}{unused}{(Unused.Count > 8 ? ", …" : "")}";
    }

    private void Find(ColumnRole role, string[] names) => Assign(role, FindUnused(names) ?? this[role]);

    private int Take(string name, string option)
    {
        var column = table.Require(name);
        return taken.Add(column)
            ? column
            : throw new InputException(option, $"the column {Names.Quote(name)} already has another use");
    }
}
