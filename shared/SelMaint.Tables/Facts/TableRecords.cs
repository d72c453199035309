using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tables.Layout;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>A table: one fact a row, or in a wide one a meter fact and a sensor fact for each filled cell.</summary>
internal sealed class TableRecords : IFactRecords
{
    private static readonly string[] KindKeys = [.. FactRules.KindNames.Select(ColumnName.Key)];

    private readonly FactReadOptions options;
    private readonly TableReader table;
    private readonly FactColumns columns;
    private readonly bool isConfirmASensorToo;
    private readonly TextField asset,
        kind,
        component,
        sensor,
        action,
        serial,
        mission;
    private readonly int? date,
        time,
        meter,
        finalMeter,
        value,
        next,
        retract,
        confirm;

    public TableRecords(Stream stream, FactReadOptions options)
    {
        this.options = options;
        table = TableReader.Open(
            stream,
            options.Table with
            {
                ExpectedColumns = FactColumns.Expected(options.Columns),
            }
        );
        try
        {
            columns = new FactColumns(table, options.Columns, options.Table);
        }
        catch (InputException)
        {
            table.Dispose();
            throw;
        }

        asset = Text("asset");
        kind = Text("kind");
        component = Text("component");
        sensor = Text("sensor");
        action = Text("action");
        serial = Text("serial");
        mission = Text("mission");
        date = columns["date"];
        time = columns["time"];
        meter = columns["meter"];
        finalMeter = columns["finalMeter"];
        value = columns["value"];
        next = columns["next"];
        retract = columns["retract"];
        confirm = columns["confirm"];
        isConfirmASensorToo = Array.Exists(columns.Sensors, sensor => sensor.Column == confirm);

        TextField Text(string field) => new(columns[field], options.Columns.Constants.GetValueOrDefault(field));
    }

    public bool MoveNext() => table.Read();

    public void AddFactsTo(List<Fact> facts)
    {
        foreach (var column in columns.Unnamed)
        {
            if (!table.IsBlank(column))
            {
                throw table.Error(column, "holds a value, but the column has no name");
            }
        }

        if (columns.IsWide)
        {
            AddWideRow(facts);
        }
        else
        {
            facts.Add(Checked(LongRow()));
        }
    }

    public void Dispose() => table.Dispose();

    private Fact LongRow()
    {
        var rowKind = Kind();
        return new Fact(Id(asset) ?? "", Time(), rowKind)
        {
            Meter = Number(meter),
            FinalMeter = Number(finalMeter),
            Component = Id(component, FactRules.HasComponent(rowKind)),
            Sensor = Id(sensor, rowKind == FactKind.Sensor),
            Value = Number(value),
            Action = Id(action, rowKind == FactKind.Maintenance),
            Serial = Id(serial, isNeeded: false),
            State = columns.State?.Read(),
            Mission = Id(mission, rowKind == FactKind.MissionEnded),
            Next = next is { } column ? table.OptionalJson(column, NextMission.Read) : null,
            Retract = IsRetraction(),
            Confirm = IsConfirmation(),
        };
    }

    private void AddWideRow(List<Fact> facts)
    {
        var assetId = Id(asset) ?? "";
        var instant = Time();
        var isRetraction = IsRetraction();

        // Beside a component, a number under "confirm" is a sample of a sensor of that name.
        var flagColumn = isConfirmASensorToo && NumberText.IsNumber(table.Cell(confirm!.Value)) ? null : confirm;
        var isConfirmation = flagColumn is not null && IsConfirmation();
        if (Number(meter) is { } reading)
        {
            var fact = new Fact(assetId, instant, FactKind.Meter)
            {
                Meter = reading,
                Retract = isRetraction,
                Confirm = isConfirmation,
            };
            facts.Add(Checked(fact));
        }

        var componentId = Id(component);
        var isChecked = false;
        foreach (var (column, name) in columns.Sensors)
        {
            if (column != flagColumn && Sample(column) is { } sample)
            {
                // The row's samples differ only in name and value, which are checked already.
                var fact = new Fact(assetId, instant, FactKind.Sensor)
                {
                    Component = componentId,
                    Sensor = name,
                    Value = sample,
                    Retract = isRetraction,
                    Confirm = isConfirmation,
                };
                facts.Add(isChecked ? fact : Checked(fact));
                isChecked = true;
            }
        }
    }

    private double? Sample(int column)
    {
        try
        {
            return table.OptionalNumber(column);
        }
        catch (InputException error) when (!NumberText.IsNumber(table.Cell(column)))
        {
            throw table.Error(
                column,
                $"{error.Errors[0].Cause}; if the column is not a sensor, "
                    + $"give {options.Table.Spell("ignore", "COLUMN")}"
                    + (component == default ? $", or {options.Table.Spell("map", "component=COLUMN")}" : "")
            );
        }
    }

    private Fact Checked(Fact fact) =>
        FactRules.FaultIn(fact, options) is var (field, cause) ? throw Error(field, cause) : fact;

    private InputException Error(string field, string cause) =>
        (field == "time" ? time ?? date : columns[field]) is { } column
            ? table.Error(column, cause)
            : table.RowError($"{field} {cause}");

    private FactKind Kind()
    {
        // Only a table of sensor and value has no kind.
        var name = kind == default ? "sensor" : Id(kind) ?? throw Error("kind", "is required");
        var exact = Array.IndexOf(FactRules.KindNames, name);
        var known = exact >= 0 ? exact : Array.IndexOf(KindKeys, ColumnName.Key(name));
        return known >= 0 ? (FactKind)known : throw Error("kind", Names.Unknown("value", name, FactRules.KindNames));
    }

    private DateTimeOffset Time() =>
        (date, time) switch
        {
            ({ } day, { } clock) when table.Cell(clock).IndexOf(':') is 1 or 2 => table.Time(day, clock),
            _ => table.Time(time ?? date!.Value),
        };

    // Where the kind has no use for the field, NA and its like mean blank, and a constant is not meant for this row.
    private string? Id(TextField field, bool isNeeded = true) =>
        field.Column switch
        {
            null => isNeeded ? field.Constant : null,
            { } column => (isNeeded ? table.IsBlank(column) : table.IsMissing(column)) ? null : table.Id(column),
        };

    private double? Number(int? column) => column is null ? null : table.OptionalNumber(column.Value);

    private bool IsRetraction() => retract is { } column && table.OptionalBoolean(column) == true;

    private bool IsConfirmation() =>
        confirm is { } column && !table.IsMissing(column) && table.OptionalBoolean(column) == true;

    private readonly record struct TextField(int? Column, string? Constant);
}
