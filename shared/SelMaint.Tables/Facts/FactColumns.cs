using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// What each column of a table of facts holds. Each is a field, a sensor or a note, unless the user leaves it out.
/// </summary>
internal sealed class FactColumns
{
    // A wide table may have sensors of these names.
    private static readonly string[] LongFields = ["confirm", "serial"];

    private static readonly string[] Fields = [.. FactRules.Fields.Except([.. LongFields, "state"]), "date"];

    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["asset"] = ["asset id"],
        ["time"] = ["timestamp", "date time"],
        ["meter"] = ["meter reading"],
        ["component"] = ["component id"],
    };

    private readonly TableReader table;
    private readonly TableOptions options;
    private readonly Dictionary<string, int> fields = [];
    private readonly Dictionary<int, string> mappedSensors = [];
    private readonly HashSet<int> taken = [];

    public FactColumns(TableReader table, ColumnMapping mapping, TableOptions options)
    {
        this.table = table;
        this.options = options;
        TakeMapped(mapping);
        foreach (var field in Fields.Where(field => !fields.ContainsKey(field)))
        {
            if (
                table.Find(taken, [field, .. OtherNames.GetValueOrDefault(field, [])]) is { } column
                && taken.Add(column)
            )
            {
                fields[field] = column;
            }
        }

        bool Has(string field) => fields.ContainsKey(field) || mapping.Constants.ContainsKey(field);
        IsWide = !Has("kind") && !(Has("sensor") && Has("value"));
        if (IsWide && fields.Remove("value", out var value))
        {
            taken.Remove(value);
        }

        CheckFields(Has, mapping);
        var others = Enumerable
            .Range(0, table.Columns.Count)
            .Where(column => !taken.Contains(column) || mappedSensors.ContainsKey(column))
            .ToList();

        // Data frames write their row numbers in a first column without a name.
        Unnamed = [.. others.Where(column => column > 0 && table.Columns[column] == "")];
        var named = others.FindAll(column => table.Columns[column] != "");
        if (!IsWide)
        {
            named.ForEach(TakeLongField);
            return;
        }

        Sensors = SensorsIn(named);
        if (Sensors.Where(sensor => ColumnName.Key(sensor.Name) == "confirm").ToList() is [var confirm])
        {
            fields["confirm"] = confirm.Column;
            Sensors = Has("component") ? Sensors : [.. Sensors.Except([confirm])];
        }

        if (!Has("component"))
        {
            Array.ForEach(Sensors, sensor => RequireSensor(sensor.Column));
        }

        if (Sensors.Length == 0 && !Has("meter"))
        {
            throw Missing("kind");
        }
    }

    /// <summary>Whether a row holds a meter reading and a column for each sensor, rather than one fact.</summary>
    public bool IsWide { get; }

    public (int Column, string Name)[] Sensors { get; } = [];

    /// <summary>Null if no column is about the state of a used part.</summary>
    public StateColumns? State { get; private set; }

    /// <summary>Columns without a name, which must stay empty.</summary>
    public int[] Unnamed { get; }

    public int? this[string field] => fields.TryGetValue(field, out var column) ? column : null;

    public static IReadOnlyList<string> Expected(ColumnMapping mapping) =>
        [.. Fields, .. OtherNames.Values.SelectMany(names => names), .. mapping.Sources.Values];

    private void TakeMapped(ColumnMapping mapping)
    {
        foreach (var (name, source) in mapping.Sources)
        {
            if (mapping.Optional.Contains(name) && table.Find(source) is null)
            {
                continue;
            }

            var column = table.Require(source);
            if (!taken.Add(column))
            {
                throw new InputException(options.Spell("map"), $"the column {Names.Quote(source)} is given twice");
            }

            if (Array.Find(Fields, field => ColumnName.Key(field) == ColumnName.Key(name)) is { } field)
            {
                fields[field] = column;
            }
            else
            {
                mappedSensors[column] = name;
            }
        }

        taken.UnionWith(ColumnMapping.LeftOut(table, mapping.Ignored));
    }

    private void CheckFields(Func<string, bool> has, ColumnMapping mapping)
    {
        if (fields.Keys.FirstOrDefault(mapping.Constants.ContainsKey) is { } both)
        {
            throw table.HeaderError(
                $"has a column for {both}, which {options.Spell("set")} gives too; leave out one, "
                    + $"or give {options.Spell("ignore", both)}"
            );
        }

        if (!has("asset"))
        {
            throw Missing("asset");
        }

        if (!has("time") && !has("date"))
        {
            throw table.NoColumn("time", $"name it with {options.Spell("map", "time=COLUMN")}");
        }

        if (IsWide && (has("sensor") || has("action") || has("mission") || has("next") || has("finalMeter")))
        {
            throw Missing("kind");
        }
    }

    private void TakeLongField(int column)
    {
        var name = mappedSensors.GetValueOrDefault(column) ?? table.Columns[column];
        var key = ColumnName.Key(name);
        if (LongFields.Contains(key))
        {
            fields[key] = fields.TryGetValue(key, out var first)
                ? throw table.HeaderError($"columns {first + 1} and {column + 1} could both be {key}; rename one")
                : column;
        }
        else if (!(State ??= new StateColumns(table)).TryAdd(column, name))
        {
            throw table.HeaderError(
                $"{WhyNoField(column)} (to leave it out, give {options.Spell("ignore", "COLUMN")})"
            );
        }
    }

    // In a maintenance log, a bare "age" is as often that of the part that came off.
    private string WhyNoField(int column)
    {
        var name = table.Columns[column];
        var bare = ColumnName.WithoutUnit(name);
        var part = bare.StartsWith("used.", StringComparison.OrdinalIgnoreCase)
            ? bare
            : Array.Find(PartStateJson.Fields, field => ColumnName.Key(field) == ColumnName.Key(bare));
        return part is null
            ? Names.Unknown("column", name, FactRules.Fields)
            : $"the column {Names.Quote(name)} could be about the part that came off or the one that was fitted; "
                + $"for the one fitted, call it state.{part} or give {options.Spell("map", $"state.{part}={name}")}";
    }

    private void RequireSensor(int column)
    {
        if (mappedSensors.ContainsKey(column))
        {
            return;
        }

        var name = table.Columns[column];
        if (ColumnName.Key(ColumnName.WithoutUnit(name)) == "value")
        {
            throw Missing("sensor");
        }

        if (SensorLookalikes.FieldLike(name) is { } field && !fields.ContainsKey(field))
        {
            throw table.HeaderError(
                $"the column {Names.Quote(name)} looks like the {field}, but would be read as a sensor; "
                    + $"give {options.Spell("map", $"{field}={name}")}, "
                    + $"or {options.Spell("map", $"{ColumnName.WithoutUnit(name)}={name}")} if it is a sensor"
            );
        }
    }

    private (int, string)[] SensorsIn(List<int> columns)
    {
        // Two columns that differ only in their units keep them.
        var bare = columns.ToLookup(
            column => ColumnName.WithoutUnit(table.Columns[column]),
            StringComparer.OrdinalIgnoreCase
        );
        (int Column, string Name)[] sensors =
        [
            .. columns.Select(column => (column, mappedSensors.GetValueOrDefault(column) ?? NameOf(column))),
        ];
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (column, name) in sensors)
        {
            if ((Names.FaultInId(name) ?? (seen.Add(name) ? null : $"{Names.Quote(name)} stands twice")) is { } fault)
            {
                throw table.HeaderError($"in column {column + 1}, the sensor's name {fault}");
            }
        }

        return sensors;

        string NameOf(int column)
        {
            var name = ColumnName.WithoutUnit(table.Columns[column]);
            return IdText.Plain(bare[name].Count() == 1 ? name : table.Columns[column]);
        }
    }

    private InputException Missing(string field) =>
        table.NoColumn(
            field,
            $"name its column with {options.Spell("map", $"{field}=COLUMN")}, "
                + $"or its value with {options.Spell("set", $"{field}=VALUE")}"
        );
}
