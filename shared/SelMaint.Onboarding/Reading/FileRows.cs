using SelMaint.Contracts.Input;
using SelMaint.Tables;

namespace SelMaint.Onboarding.Reading;

/// <summary>Adds one file's rows to the export, and counts each under what became of it.</summary>
internal sealed class FileRows
{
    private const string Used = "used";
    private const int RowsShown = 3;
    private const int RowsPerProgress = 10_000;
    private const int MaxRows = 5_000_000;

    // More than this is a column of free text, or of serial numbers.
    private const int MaxComponents = 500;

    // A column with more different values than this is no list of order types.
    private const int MaxOrderTypes = 12;

    private readonly ExportReader reader;
    private readonly string name;
    private readonly TableReader table;
    private readonly Dictionary<Field, int> fields;
    private readonly int? clock;
    private readonly List<(OrderRule Rule, int Column)> failures;
    private readonly List<(OrderRule Rule, int Column)> repairs;
    private readonly List<(OrderRule Rule, int Column)> skips;
    private readonly Dictionary<int, HashSet<string>> unusedValues;
    private readonly bool listsFailures;
    private readonly double hoursPerUnit;
    private readonly List<string> firstRows = [];

    public FileRows(ExportReader reader, string name, TableReader table)
    {
        this.reader = reader;
        this.name = name;
        this.table = table;
        (fields, clock) = reader.Columns.In(table);
        CheckFields();
        failures = Bound(reader.Failures);
        repairs = Bound(reader.Repairs);
        skips = Bound(reader.Skips);
        var taken = fields.Values.Concat(failures.Concat(repairs).Concat(skips).Select(each => each.Column));
        unusedValues = Enumerable
            .Range(0, table.Columns.Count)
            .Except(taken.Append(clock ?? -1))
            .ToDictionary(column => column, _ => new HashSet<string>());
        listsFailures = HasOrders && failures.Count == 0 && IsNamedAsFailures();
        hoursPerUnit = HeaderOf(Field.Duration) is { } header ? FieldNames.HoursPerUnitOf(header) : 1;
    }

    private bool HasOrders => fields.ContainsKey(Field.Component);

    private bool HasDates => fields.ContainsKey(Field.Time);

    public FileAccount ReadAll(CancellationToken cancellation)
    {
        var counts = new Dictionary<string, int>();
        for (var row = 1; table.Read(); row++)
        {
            if (row % RowsPerProgress == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                reader.Options.OnProgress?.Invoke($"{name}: {row:N0} rows read");
            }

            var outcome = row <= MaxRows ? ReadRow() : throw table.RowError($"is past the limit of {MaxRows:N0} rows");
            counts[outcome] = counts.GetValueOrDefault(outcome) + 1;
        }

        var holds =
            listsFailures ? "failures"
            : HasOrders ? "work orders"
            : HasDates ? "meter readings"
            : "assets";
        return new FileAccount(
            name,
            holds,
            fields.OrderBy(each => each.Key).ToDictionary(each => each.Key.Name(), each => table.Columns[each.Value]),
            [.. unusedValues.Keys.Select(column => table.Columns[column])],
            firstRows,
            counts
        );
    }

    /// <returns>Null if no column looks as if it could tell failures from other work.</returns>
    public InputException? QuestionOnFailures()
    {
        var candidates = unusedValues
            .Where(each => each.Value.Count is > 0 and <= MaxOrderTypes)
            .Select(each =>
                $"{Names.Quote(table.Columns[each.Key])} has {string.Join(", ", each.Value.Select(Names.Quote))}"
            )
            .ToList();
        return candidates.Count == 0
            ? null
            : table.HeaderError(
                "which orders followed a failure? Give --failure Column=value,value, or --failure none. "
                    + string.Join("; ", candidates)
            );
    }

    private void CheckFields()
    {
        var hasReadings = HasDates && fields.ContainsKey(Field.Meter);
        var listsAssets = !HasDates && fields.ContainsKey(Field.Design);
        Field? missing =
            !fields.ContainsKey(Field.Asset) ? Field.Asset
            : HasOrders && !HasDates ? Field.Time
            : HasOrders || hasReadings || listsAssets ? null
            : Field.Component;
        if (missing is { } field)
        {
            var others = field == Field.Component ? ", or meter= or design= if it is no list of orders" : "";
            throw table.NoColumn(field.Name(), $"give --map {field.Name()}=COLUMN{others}");
        }

        if (!HasDates)
        {
            fields.Remove(Field.Meter);
        }

        if (HeaderOf(Field.Meter) is { } header && FieldNames.MeterUnitOf(header) is var unit)
        {
            var known = reader.Export.MeterUnit is null or "units" ? unit : reader.Export.MeterUnit;
            reader.Export.MeterUnit =
                unit == known || unit == "units"
                    ? known
                    : throw table.HeaderError($"its meter counts {unit}, but an earlier file's counts {known}");
        }
    }

    // A file's name may speak of failures and of other work too, so a column of order types outranks it.
    private bool IsNamedAsFailures() =>
        FieldNames.TellsOfFailures(HeaderOf(Field.Component)!)
        || (
            FieldNames.TellsOfFailures(Path.GetFileNameWithoutExtension(name))
            && !table.Columns.Any(FieldNames.IsOrderType)
        );

    /// <returns>What became of it.</returns>
    private string ReadRow()
    {
        if (NameIn(Field.Asset, reader.Assets) is not { } asset)
        {
            return "without an asset";
        }

        AddAsset(asset);
        if (!HasDates)
        {
            return Shown($"{asset} is of the design {reader.Export.Designs[asset]}");
        }

        // Every rule sees every row, so that one which matches only rows that are left out is not taken for a typo.
        var failed = Matches(failures) || listsFailures;
        var renews = !Matches(repairs);
        if (Matches(skips))
        {
            return "skipped as asked";
        }

        if (table.IsMissing(fields[Field.Time]))
        {
            return "without a date";
        }

        var time = table.Time(fields[Field.Time], clock);
        if (time > reader.Options.Now || time.UtcDateTime.Date > reader.Options.Until?.UtcDateTime.Date)
        {
            return time > reader.Options.Now ? "dated in the future" : "after --until";
        }

        var reading = NumberIn(Field.Meter);
        if (reading >= 0)
        {
            reader.Export.Readings.Add(new MeterRow(asset, time, reading.Value));
        }

        return HasOrders ? AddOrder(asset, time, failed, renews)
            : reading >= 0 ? Shown($"{asset} read {reading:N0} on {time:yyyy-MM-dd}")
            : "without a reading";
    }

    private void AddAsset(string asset)
    {
        var known = reader.Export.Designs.GetValueOrDefault(asset);
        var design = NameIn(Field.Design, reader.Designs) ?? known;
        reader.Export.Designs[asset] =
            known is null || known == design
                ? design
                : throw table.Error(
                    fields[Field.Design],
                    $"{Names.Quote(asset)} was {Names.Quote(known)} before; correct it, or give --map design=none"
                );
    }

    private string AddOrder(string asset, DateTimeOffset time, bool failed, bool renews)
    {
        if (NameIn(Field.Component, reader.Components) is not { } component)
        {
            return "without a component";
        }

        if (reader.Components.Count > MaxComponents)
        {
            throw table.Error(
                fields[Field.Component],
                $"is past the limit of {MaxComponents} component names; give --map component= a column that names "
                    + "the kind of part"
            );
        }

        foreach (var (column, values) in unusedValues.Where(each => each.Value.Count <= MaxOrderTypes))
        {
            values.Add(table.Text(column));
        }

        var cost = Entered(NumberIn(Field.Cost));
        var hours = Entered(NumberIn(Field.Duration)) * hoursPerUnit;
        reader.Export.Orders.Add(new Order(asset, component, time, failed, renews, listsFailures, cost, hours));
        var work = (failed ? "failed and was " : "was ") + (renews ? "renewed" : "repaired");
        return Shown($"{component} of {asset} {work} on {time:yyyy-MM-dd}");

        static double? Entered(double? amount) => amount > 0 ? amount : null;
    }

    private string Shown(FormattableString row)
    {
        if (firstRows.Count < RowsShown)
        {
            firstRows.Add(FormattableString.Invariant(row));
        }

        return Used;
    }

    private string? NameIn(Field field, Spellings spellings)
    {
        if (!fields.TryGetValue(field, out var column) || table.IsMissing(column))
        {
            return null;
        }

        var text = table.Id(column).Trim();
        return text == "" ? null
            : Names.FaultInId(text) is { } fault ? throw table.Error(column, fault)
            : spellings.Add(text);
    }

    private double? NumberIn(Field field) =>
        fields.TryGetValue(field, out var column) ? table.OptionalNumber(column) : null;

    private string? HeaderOf(Field field) => fields.TryGetValue(field, out var column) ? table.Columns[column] : null;

    private bool Matches(List<(OrderRule Rule, int Column)> rules) =>
        rules.FindAll(each => each.Rule.Matches(table.Text(each.Column))).Count > 0;

    private List<(OrderRule Rule, int Column)> Bound(List<OrderRule> rules) =>
        [
            .. from rule in rules
            let column = HasOrders ? rule.ColumnIn(table) : null
            where column is not null
            select (rule, column.Value),
        ];
}
