using System.CommandLine;
using System.Runtime.InteropServices;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Host.CommandLine;
using SelMaint.Tables.Facts;
using SelMaint.Tables.Files;
using SelMaint.Tables.LifeData;

namespace SelMaint.Host.Fitting;

/// <summary>What a file held: either lives or histories.</summary>
internal sealed record LifeData(LifeSet? Lives, HistorySet? Histories);

/// <summary>The options that say how to read a file of lives, histories or facts, and the reading itself.</summary>
internal sealed class LifeDataFlags
{
    private const long MaxUnpackedBytes = 1L << 30;

    private static readonly (ColumnRole Role, string Description)[] Roles =
    [
        (ColumnRole.Time, "The column of ages; in histories, of meter readings; in a log, of dates."),
        (ColumnRole.Event, "The column that tells failures from survivals, or none."),
        (ColumnRole.Entry, "The column of ages at which observation began."),
        (ColumnRole.Count, "The column of how many components a row stands for."),
        (ColumnRole.Lower, "The column of ages when last seen working."),
        (ColumnRole.Upper, "The column of ages when first seen failed."),
        (ColumnRole.Failures, "The column of how many failed at each age; with no column of ages, of their ages."),
        (ColumnRole.Suspensions, "The same for the components that were last seen working."),
        (ColumnRole.Unit, "The column that names the unit of each row of a history."),
        (ColumnRole.Action, "The column of maintenance actions in a history."),
    ];

    private static readonly ColumnRole[] RolesOfLives =
    [
        ColumnRole.Count,
        ColumnRole.Lower,
        ColumnRole.Upper,
        ColumnRole.Failures,
        ColumnRole.Suspensions,
    ];

    private readonly Command command;
    private readonly Dictionary<ColumnRole, Option<string>> columns;
    private readonly Option<string> kind;
    private readonly Option<string> failed;
    private readonly Option<string> survived;
    private readonly Option<string> ignored;
    private readonly Option<string> units;
    private readonly Option<string> components;
    private readonly Option<string>? sensors;
    private readonly Option<string[]>? ranges;
    private readonly Option<bool> runToFailure = new("--run-to-failure")
    {
        Description = "Every history ends in a failure at its last reading.",
    };
    private readonly Option<bool> skipMissing = new("--skip-missing")
    {
        Description = "Leave out the lives that have no age.",
    };
    private readonly TableFlags tables;

    /// <param name="isForFitting">If not, there are no lives to read, and the design says which samples count.</param>
    public LifeDataFlags(Command command, bool isForFitting = true)
    {
        this.command = command;
        columns = Roles
            .Where(each => isForFitting || !RolesOfLives.Contains(each.Role))
            .ToDictionary(each => each.Role, each => Add(LifeColumns.OptionOf(each.Role), "column", each.Description));
        failed = Add(
            "--failed",
            "a,b,…",
            "The values of the event column that are failures; all others are survivals."
        );
        survived = Add(
            "--survived",
            "a,b,…",
            "The values of the event column that are survivals; all others are failures."
        );
        ignored = Add("--ignore", "a,b,…", "Columns that have no bearing on the result.");
        kind = Add(
            "--data",
            isForFitting ? "lives|histories|facts" : "histories|facts",
            "What the file holds, if that is not plain from its columns."
        );
        units = Add(
            "--units",
            "1-70,b,…",
            "Use only these units or assets: names, or ranges of the numbers that they end in."
        );
        components = Add("--components", "a,b,…", "In facts, the components to pool.");
        sensors = isForFitting
            ? Add(
                "--sensors",
                "a,b,…",
                "The sensors to weigh, or all, or none. Here and in --columns, s1..s21 is a run of names."
            )
            : null;
        if (isForFitting)
        {
            ranges = new Option<string[]>(SensorRange.Option)
            {
                HelpName = "sensor=min..max",
                Description = "Leave out this sensor's samples that lie outside the range. May be repeated.",
            };
            command.Add(ranges);
            command.Add(skipMissing);
        }

        command.Add(runToFailure);
        tables = new TableFlags(command);
    }

    public LifeDataOptions Options(ParseResult parsed) =>
        new()
        {
            Table = tables.Read(parsed) with { MaxBytes = MaxUnpackedBytes },
            Columns = columns
                .Where(column => parsed.GetValue(column.Value) is not null)
                .ToDictionary(each => each.Key, each => parsed.GetValue(each.Value)!),
            FailedValues = NameList.Split(parsed.GetValue(failed)),
            SurvivedValues = NameList.Split(parsed.GetValue(survived)),
            Ignored = NameList.Expand(NameList.Split(parsed.GetValue(ignored))),
            SkipsMissingAges = parsed.GetValue(skipMissing),
            Units = UnitSelection.Parse(parsed.GetValue(units)),
            Components = NameList.Expand(NameList.Split(parsed.GetValue(components))),
            Sensors = sensors is null ? [] : NameList.Expand(NameList.Split(parsed.GetValue(sensors))),
            Ranges = ranges is null ? null : SensorRange.Parse(parsed.GetValue(ranges) ?? []),
            RunToFailure = parsed.GetValue(runToFailure),
        };

    public LifeData Read(ParseResult parsed, string path, CancellationToken cancellation)
    {
        var options = Options(parsed);
        var stated = StatedKind(parsed);
        return InputFile.Parse(path, bytes => Read(() => Open(bytes), stated, options, cancellation));
    }

    /// <summary>
    /// Reads a file to replay: its facts as they stand, or else its histories, whatever <c>--units</c> says.
    /// </summary>
    /// <param name="sensorColumns">Asked only if it is a table of histories.</param>
    public (List<Fact>? Facts, HistorySet? Histories) ReadAllUnits(
        ParseResult parsed,
        string path,
        Func<IReadOnlyList<string>> sensorColumns,
        bool countsCalendar,
        CancellationToken cancellation
    )
    {
        var options = Options(parsed) with { Units = UnitSelection.All, CountsCalendar = countsCalendar };
        var stated = StatedKind(parsed);
        return InputFile.Parse<(List<Fact>?, HistorySet?)>(path, bytes =>
        {
            var isFacts = KindOf(() => Open(bytes), stated, options).Kind == DataKind.Facts;
            RefuseMisfit(isFacts ? DataKind.Facts : DataKind.Histories, options);
            if (!isFacts)
            {
                return (null, HistoryTable.Read(Open(bytes), options with { Sensors = sensorColumns() }, cancellation));
            }

            var facts = FactsIn(Open(bytes), options)
                .Take(TableRows.MaxRows + 1)
                .TakeWhile(_ => !cancellation.IsCancellationRequested)
                .ToList();
            cancellation.ThrowIfCancellationRequested();
            return facts.Count <= TableRows.MaxRows
                ? (facts, null)
                : throw new InputException("input", $"holds more than the limit of {TableRows.MaxRows:N0} facts");
        });
    }

    private static (DataKind Kind, string? Doubt) KindOf(
        Func<Stream> open,
        DataKind? stated,
        LifeDataOptions options
    ) =>
        stated is { } known ? (known, null)
        : IsJson(open()) ? (DataKind.Facts, null)
        : DataKinds.Of(open(), options);

    private static IEnumerable<Fact> FactsIn(Stream stream, LifeDataOptions options) =>
        FactReader.Read(stream, new FactReadOptions(DateTimeOffset.UtcNow) { Table = options.Table });

    private static void RefuseMisfit(DataKind kind, LifeDataOptions options)
    {
        if (Misfit(kind, options) is { } option)
        {
            throw new InputException(
                option,
                $"does not apply to {EnumOptions.Name(kind)}, which is what this file is read as; see --data"
            );
        }
    }

    private static LifeData Read(
        Func<Stream> open,
        DataKind? stated,
        LifeDataOptions options,
        CancellationToken cancellation
    )
    {
        var (kind, doubt) = KindOf(open, stated, options);
        RefuseMisfit(kind, options);
        if (kind == DataKind.Lives)
        {
            var lives = LifeTable.Read(open(), options, cancellation);
            return new LifeData(doubt is null ? lives : lives with { Warnings = [doubt, .. lives.Warnings] }, null);
        }

        return new LifeData(
            null,
            kind == DataKind.Histories
                ? HistoryTable.Read(open(), options, cancellation)
                : FactHistories.From(FactsIn(open(), options), options, cancellation)
        );
    }

    // An option that would otherwise be ignored without a word.
    private static string? Misfit(DataKind kind, LifeDataOptions options)
    {
        ColumnRole[] foreign = kind switch
        {
            DataKind.Lives => [ColumnRole.Action],
            DataKind.Histories => RolesOfLives,
            _ => Enum.GetValues<ColumnRole>(),
        };
        return (kind, options) switch
        {
            (DataKind.Lives, { Sensors.Count: > 0 }) => "--sensors",
            (DataKind.Lives, { Ranges.Count: > 0 }) => SensorRange.Option,
            (DataKind.Lives, { RunToFailure: true }) => "--run-to-failure",
            (DataKind.Facts, { FailedValues.Count: > 0 }) => "--failed",
            (DataKind.Facts, { SurvivedValues.Count: > 0 }) => "--survived",
            (DataKind.Facts, { Ignored.Count: > 0 }) => "--ignore",
            (not DataKind.Lives, { SkipsMissingAges: true }) => "--skip-missing",
            (not DataKind.Facts, { Components.Count: > 0 }) => "--components",
            _ => foreign.Intersect(options.Columns.Keys).Select(LifeColumns.OptionOf).FirstOrDefault(),
        };
    }

    private static MemoryStream Open(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out var array)
            ? new MemoryStream(array.Array!, array.Offset, array.Count, writable: false)
            : new MemoryStream(bytes.ToArray());

    private static bool IsJson(Stream stream)
    {
        using var content = ContentStream.Open(stream, MaxUnpackedBytes);
        return FactFormats.Of(content) != FactFormat.Table;
    }

    private DataKind? StatedKind(ParseResult parsed) =>
        EnumOptions.Parse<DataKind>(kind.Name, parsed.GetValue(kind)).Cast<DataKind?>().FirstOrDefault();

    private Option<string> Add(string name, string helpName, string description)
    {
        var option = new Option<string>(name) { HelpName = helpName, Description = description };
        command.Add(option);
        return option;
    }
}
