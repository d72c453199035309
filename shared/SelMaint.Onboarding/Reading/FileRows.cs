using SelMaint.Contracts.Input;
using SelMaint.Onboarding.Layouts;
using SelMaint.Tables;
using SelMaint.Tables.Layout;

namespace SelMaint.Onboarding.Reading;

/// <summary>Adds one file's rows to the export, and counts each under what became of it.</summary>
internal sealed class FileRows
{
    private const string Used = "used";
    private const int RowsShown = 3;
    private const int RowsPerProgress = 10_000;
    private const int MaxRows = 5_000_000;

    private readonly ExportReader reader;
    private readonly ExportFile file;
    private readonly TableReader table;
    private readonly FileLayout layout;
    private readonly Dictionary<Field, int> fields;
    private readonly List<(OrderRule Rule, int Column)> failures;
    private readonly List<(OrderRule Rule, int Column)> repairs;
    private readonly List<(OrderRule Rule, int Column)> skips;
    private readonly HashSet<int> ruled;
    private readonly List<(string Name, int Column)> sensors;
    private readonly OrderAmounts amounts;
    private readonly Coverage coverage;
    private readonly List<Coverage> laterExports;
    private readonly List<string> firstRows = [];

    /// <param name="name">Of the file without its folder, or of the sheet.</param>
    public FileRows(ExportReader reader, ExportFile file, string name, TableReader table, FileLayout layout)
    {
        this.reader = reader;
        this.file = file;
        this.table = table;
        this.layout = layout;
        fields = layout.Fields;
        failures = Bound(reader.Failures);
        repairs = Bound(reader.Repairs);
        skips = Bound(reader.Skips);
        ruled = [.. failures.Concat(repairs).Concat(skips).Select(each => each.Column)];
        sensors = layout.Sensors.ConvertAll(column => (SensorIn(column), column));
        amounts = new OrderAmounts(reader.Export, table, fields);
        Types = new OrderTypes(file.Name, table, layout, ruled);
        coverage = new Coverage(name, file.RunsAgo);
        laterExports = reader.Coverages.FindAll(other => other.Replaces(coverage));
        reader.Coverages.Add(coverage);
        CheckMeterUnit();
    }

    public OrderTypes Types { get; }

    public FileAccount ReadAll(CancellationToken cancellation)
    {
        var counts = new Dictionary<string, int>();
        for (var row = 1; table.Read(); row++)
        {
            if (row % RowsPerProgress == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                reader.Options.OnProgress?.Invoke($"{file.Name}: {row:N0} rows read");
            }

            var outcome = row <= MaxRows ? ReadRow() : throw table.RowError($"is past the limit of {MaxRows:N0} rows");
            counts[outcome] = counts.GetValueOrDefault(outcome) + 1;
        }

        var columns = fields
            .OrderBy(each => each.Key)
            .Select(each => (Field: each.Key.Name(), Column: each.Value))
            .Concat(layout.Sensors.Select(column => (Field: "sensor", Column: column)));
        return new FileAccount(file.Name, InWords(layout.Contents))
        {
            Columns = [.. columns.Select(each => new FieldColumn(each.Field, table.Columns[each.Column]))],
            UnusedColumns = [.. layout.Unused.Except(ruled).Select(column => table.Columns[column])],
            FirstRows = firstRows,
            Rows = counts,
            OrderTypes = Types.Account,
        };
    }

    private static string InWords(Contents contents) =>
        contents switch
        {
            Contents.WorkOrders => "work orders",
            Contents.Failures => "failures",
            Contents.MeterReadings => "meter readings",
            Contents.SensorReadings => "sensor readings",
            _ => "assets",
        };

    private string SensorIn(int column)
    {
        var name = Spellings.Inert(ColumnName.WithoutUnit(table.Columns[column]));
        return Names.FaultInId(name) is { } fault ? throw table.HeaderError($"a sensor's name {fault}") : name;
    }

    private void CheckMeterUnit()
    {
        if (fields.TryGetValue(Field.Meter, out var column) && layout.Contents != Contents.Assets)
        {
            var unit = FieldNames.MeterUnitOf(table.Columns[column]);
            var known = reader.Export.MeterUnit is null or "units" ? unit : reader.Export.MeterUnit;
            reader.Export.MeterUnit =
                unit == known || unit == "units"
                    ? known
                    : throw table.HeaderError($"its meter counts {unit}, but an earlier file's counts {known}");
        }
    }

    /// <returns>What became of it.</returns>
    private string ReadRow()
    {
        if (NameIn(Field.Asset) is not { } spelled)
        {
            return "without an asset";
        }

        var asset = reader.Assets.Add(spelled);
        var design = AddAsset(asset);
        if (layout.Contents == Contents.Assets)
        {
            return Shown($"{asset} is {(design is null ? "an asset" : $"of the design {design}")}");
        }

        // Every rule sees every row, so that one which matches only rows that are left out is not taken for a typo.
        var kind = KindOfOrder();
        if (table.IsMissing(fields[Field.Time]))
        {
            return kind == OrderKind.Nothing ? "skipped as asked" : "without a date";
        }

        var time = table.Time(fields[Field.Time], layout.Clock);
        if (time > reader.Options.Now || time.UtcDateTime.Date > reader.Until?.UtcDateTime.Date)
        {
            return time > reader.Options.Now ? "dated in the future" : "after the end of the record";
        }

        reader.Export.LastDate = time > reader.Export.LastDate ? time : reader.Export.LastDate;
        var components = layout.HasOrders ? ComponentsNamed(kind) : [];
        coverage.Add(asset, time, components);
        if (laterExports.Exists(later => later.Has(asset, time, components)))
        {
            return "replaced by a later export";
        }

        // An inspection changes no component, but its reading is as good as any.
        var reading = fields.TryGetValue(Field.Meter, out var meter) ? table.OptionalNumber(meter) : null;
        if (reading >= 0)
        {
            reader.Export.Readings.Add(new MeterRow(asset, time, reading.Value));
        }

        return layout.HasOrders ? AddOrders(asset, time, kind, components) : AddSamples(asset, time, reading);
    }

    private string? AddAsset(string asset)
    {
        var known = reader.Export.Designs.GetValueOrDefault(asset);
        var isCorrected = known is not null && file.RunsAgo > 0;
        var design = !isCorrected && NameIn(Field.Design) is { } spelled ? reader.Designs.Add(spelled) : known;
        return reader.Export.Designs[asset] =
            known is null || known == design
                ? design
                : throw table.Error(
                    fields[Field.Design],
                    $"{Names.Quote(asset)} was {Names.Quote(known)} before; correct it, or give --map design=none"
                );
    }

    private OrderKind KindOfOrder() =>
        (Matches(skips), Matches(failures) || layout.Contents == Contents.Failures, Matches(repairs)) switch
        {
            (true, _, _) => OrderKind.Nothing,
            (_, true, true) => OrderKind.RepairAfterFailure,
            (_, true, false) => OrderKind.RenewalAfterFailure,
            (_, false, true) => OrderKind.PlannedRepair,
            _ => OrderKind.PlannedRenewal,
        };

    private List<string> ComponentsNamed(OrderKind kind)
    {
        var cell = NameIn(Field.Component);
        var text = cell ?? (fields.TryGetValue(Field.Text, out var column) ? table.Text(column) : "");
        var named = reader.Words.ComponentsIn(text, orElse: cell);
        if (named.Count == 0 && kind != OrderKind.Nothing)
        {
            reader.CommonWords.Count(text);
        }

        named = [.. named.Select(reader.Components.Add).Distinct()];
        return reader.Components.Count <= Export.MaxComponents
            ? named
            : throw table.RowError(
                $"is past the limit of {Export.MaxComponents} component names; give --map component= a column that "
                    + "names the kind of part, or --map text= this one"
            );
    }

    private string AddOrders(string asset, DateTimeOffset time, OrderKind kind, List<string> components)
    {
        if (components.Count > 0)
        {
            Types.Count(kind);
        }

        if (kind == OrderKind.Nothing || components.Count == 0)
        {
            return kind == OrderKind.Nothing ? "skipped as asked" : "without a component";
        }

        // What an order on several components cost says nothing of any one.
        var cost = components.Count == 1 ? amounts.Cost() : null;
        var hours = components.Count == 1 ? amounts.Hours() : null;
        var failed = kind is OrderKind.RenewalAfterFailure or OrderKind.RepairAfterFailure;
        var renews = kind is OrderKind.RenewalAfterFailure or OrderKind.PlannedRenewal;
        var isListed = layout.Contents == Contents.Failures;
        foreach (var component in components)
        {
            reader.Export.Orders.Add(new Order(asset, component, time, failed, renews, isListed, cost, hours));
        }

        var work = (failed ? "failed and was " : "was ") + (renews ? "renewed" : "repaired");
        return Shown($"{components[0]} of {asset} {work} on {time:yyyy-MM-dd}");
    }

    private string AddSamples(string asset, DateTimeOffset time, double? reading)
    {
        if (layout is { Contents: Contents.SensorReadings, Sensors: [] })
        {
            return "not needed, as no sensor was chosen (--sensors)";
        }

        var outcome = reading >= 0 ? Shown($"{asset} read {reading:N0} on {time:yyyy-MM-dd}") : "without a reading";
        foreach (var (sensor, column) in sensors)
        {
            if (table.OptionalNumber(column) is { } value)
            {
                var isFirst = reader.Samples.Add(new Sample(asset, sensor, time, value));
                outcome =
                    outcome == Used ? Used
                    : isFirst ? Shown($"{sensor} of {asset} was {value:G5} on {time:yyyy-MM-dd}")
                    : "on a day that has a sample already";
            }
        }

        return reader.Samples.Count <= DailySamples.MaxCount
            ? outcome
            : throw table.RowError($"is past the limit of {DailySamples.MaxCount:N0} samples; choose fewer sensors");
    }

    private string Shown(FormattableString row)
    {
        if (firstRows.Count < RowsShown)
        {
            firstRows.Add(FormattableString.Invariant(row));
        }

        return Used;
    }

    private string? NameIn(Field field)
    {
        if (!fields.TryGetValue(field, out var column) || table.IsMissing(column))
        {
            return null;
        }

        var text = table.Id(column).ReplaceLineEndings(" ").Replace('\t', ' ').Trim();
        return text == "" ? null
            : Names.FaultInId(text) is { } fault ? throw table.Error(column, fault)
            : text;
    }

    private bool Matches(List<(OrderRule Rule, int Column)> rules) =>
        rules.FindAll(each => each.Rule.Matches(table.Text(each.Column))).Count > 0;

    private List<(OrderRule Rule, int Column)> Bound(List<OrderRule> rules) =>
        [
            .. from rule in rules
            let column = layout.HasOrders ? rule.ColumnIn(table) : null
            where column is not null
            select (rule, column.Value),
        ];
}
