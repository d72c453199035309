using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Fitting;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Http;
using SelMaint.Platform.OpenApi;
using SelMaint.Reliability.Fitting;
using SelMaint.Reliability.Fitting.Histories;
using SelMaint.Reliability.Fitting.Lives;
using SelMaint.Reliability.Maintenance;
using SelMaint.Tables;
using SelMaint.Tables.LifeData;

namespace SelMaint.Planner.Fitting;

/// <summary>Reads an uploaded table of lives or histories as the query says, and fits it.</summary>
internal static class LogFit
{
    private const int MaxSteps = 200;

    public static QueryOption[] Options { get; } =
    [
        .. Enum.GetValues<ColumnRole>()
            .Select(role => new QueryOption(
                NameOf(role),
                $"As `selmaint fit {LifeColumns.OptionOf(role)}`: a column."
            )),
        new("failed", "The values of the event column that are failures, separated by commas."),
        new("survived", "The values of the event column that are survivals, separated by commas."),
        new("ignore", "Columns that have no bearing on the fit, separated by commas."),
        new("skipMissing", "Leave out the lives that have no age.") { Choices = ["true"] },
        new("shape", "Fit a Weibull lifetime of this shape. It serves logs with few failures, or none."),
        new("data", "What the table holds, if that is not plain from its columns.")
        {
            Choices = ["lives", "histories"],
        },
        new("units", "Only these units: names, or ranges such as 1-70 of the number that a name ends in."),
        new("sensors", "In histories, the columns of sensors to weigh, or all."),
        new("range", "A sensor's valid values, such as vibration=0..50. It may be repeated."),
        new("runToFailure", "Every history ends in a failure at its last reading.") { Choices = ["true"] },
        .. TableOptions.Settings.Select(setting => new QueryOption(setting, "As for POST /v1/facts.")),
    ];

    public static FittedLog Of(ArraySegment<byte> file, IQueryCollection query, CancellationToken cancellation)
    {
        var options = Read(query);
        var fitting = new FitOptions { Shape = StatedShape.Parse(query["shape"]) };
        var (kind, doubt) = QueryChoice.Parse<DataKind>("data", query["data"]) is { } stated
            ? (stated, null)
            : DataKinds.Of(Open(), options);
        if (kind == DataKind.Facts)
        {
            throw new InputException(
                "file",
                "holds facts; send them to the fleet, and then refit the component type from them"
            );
        }

        var (report, reading, warnings) =
            kind == DataKind.Lives
                ? Fit(LifeTable.Read(Open(), options, cancellation), fitting, cancellation)
                : Fit(HistoryTable.Read(Open(), options, cancellation), fitting, cancellation);
        if (report.Fits is not [{ Observed: var observed }, ..])
        {
            var hint =
                report.Data.Failures > 0 ? ""
                : kind == DataKind.Histories ? "; if each unit failed at its last reading, give --run-to-failure"
                : fitting.Shape is null ? StatedShape.Remedy
                : "";
            throw new InputException([
                .. report.NotFitted.Select(unfitted => new InputError("file", unfitted.Reason + hint)).Distinct(),
            ]);
        }

        report = report with { Warnings = [.. warnings.Prepend(doubt).OfType<string>(), .. report.Warnings] };
        List<ObservedShare> steps = observed.IsOfResiduals
            ? []
            : [.. observed.Steps.Select(step => new ObservedShare(step.Age, step.Reliability))];
        return new FittedLog(
            reading,
            FitResult.From(report, cancellation: cancellation),
            [.. steps.Where((_, index) => (steps.Count - 1 - index) % (1 + (steps.Count / MaxSteps)) == 0)],
            observed.Start
        );

        MemoryStream Open() => new(file.Array!, file.Offset, file.Count, writable: false);
    }

    private static string NameOf(ColumnRole role) => LifeColumns.OptionOf(role).TrimStart('-');

    private static LifeDataOptions Read(IQueryCollection query)
    {
        var known = Array.ConvertAll(Options, option => option.Name);
        if (query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException("query", Names.Unknown("parameter", unknown, known));
        }

        return new LifeDataOptions
        {
            Table = TableOptions.Parse(setting => query[setting], inQuery: true) with
            {
                MaxBytes = RequestBody.MaxBytes,
            },
            Columns = Enum.GetValues<ColumnRole>()
                .Where(role => query.ContainsKey(NameOf(role)))
                .ToDictionary(role => role, role => query[NameOf(role)].ToString()),
            FailedValues = NameList.Split(query["failed"]),
            SurvivedValues = NameList.Split(query["survived"]),
            Ignored = NameList.Expand(NameList.Split(query["ignore"])),
            SkipsMissingAges = query["skipMissing"] == "true",
            Units = UnitSelection.Parse(query["units"]),
            Sensors = NameList.Expand(NameList.Split(query["sensors"])),
            Ranges = SensorRange.Parse(query["range"].OfType<string>()),
            RunToFailure = query["runToFailure"] == "true",
        };
    }

    private static (FitReport, string, IReadOnlyList<string>) Fit(
        LifeSet lives,
        FitOptions fitting,
        CancellationToken cancellation
    ) => (LifeFitter.Fit(lives.Lives, fitting, cancellation), $"Read as lives: {lives.Reading}", lives.Warnings);

    private static (FitReport, string, IReadOnlyList<string>) Fit(
        HistorySet set,
        FitOptions fitting,
        CancellationToken cancellation
    )
    {
        var renewals = set
            .Actions.Where(RenewalNames.IsUsual)
            .ToDictionary(action => action, _ => new MaintenanceEffect { Renews = true });
        var options = fitting with { Sensors = set.Sensors, KnownEffects = renewals };
        return (
            HistoryFitter.Fit(set.Histories, options, cancellation),
            $"Read as histories: {set.Reading}",
            set.Warnings
        );
    }
}
