using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.Facts;

/// <summary>
/// What each column of a table of facts holds. Each is a field, a sensor or a note, unless the user leaves it out.
/// </summary>
internal sealed class FactColumns
{
    private static readonly string[] Fields = [.. FactRules.Fields, "date"];

    private static readonly string[] Notes =
    [
        "comment",
        "comments",
        "description",
        "note",
        "notes",
        "remark",
        "remarks",
    ];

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
        Sensors = SensorsIn([.. others.Where(column => table.Columns[column] != "")], Has("component"));
    }

    /// <summary>Whether a row holds a meter reading and a column for each sensor, rather than one fact.</summary>
    public bool IsWide { get; }

    public (int Column, string Name)[] Sensors { get; }

    /// <summary>Columns without a name, which must stay empty.</summary>
    public int[] Unnamed { get; }

    public int? this[string field] => fields.TryGetValue(field, out var column) ? column : null;

    public static IReadOnlyList<string> Expected(ColumnMapping mapping) =>
        [.. Fields, .. OtherNames.Values.SelectMany(names => names), .. mapping.Sources.Values];

    private void TakeMapped(ColumnMapping mapping)
    {
        foreach (var (name, source) in mapping.Sources)
        {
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

        // A list is split only now, since a column's own name may hold a comma.
        var ignored = mapping.Ignored.SelectMany(name =>
            table.Columns.Contains(name) ? [name] : name.Split(',', StringSplitOptions.TrimEntries)
        );
        var keys = ignored.Concat(Notes).Select(ColumnName.Key).ToHashSet();
        taken.UnionWith(
            Enumerable.Range(0, table.Columns.Count).Where(column => Header.Matches([table.Columns[column]], keys) > 0)
        );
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

    private (int, string)[] SensorsIn(List<int> columns, bool hasComponent)
    {
        if (!IsWide)
        {
            return columns is not [var first, ..]
                ? []
                : throw table.HeaderError(
                    $"{Names.Unknown("column", table.Columns[first], FactRules.Fields)} (to leave it out, "
                        + $"give {options.Spell("ignore", "COLUMN")})"
                );
        }

        if (columns.Count == 0 && !fields.ContainsKey("meter"))
        {
            throw Missing("kind");
        }

        if (columns.Count > 0 && !hasComponent)
        {
            throw Missing(
                "component",
                $"without a kind column, {Names.Quote(table.Columns[columns[0]])} is a sensor and needs one: "
            );
        }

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
            return bare[name].Count() == 1 ? name : table.Columns[column];
        }
    }

    private InputException Missing(string field, string reason = "") =>
        table.NoColumn(
            field,
            $"{reason}name its column with {options.Spell("map", $"{field}=COLUMN")}, "
                + $"or its value with {options.Spell("set", $"{field}=VALUE")}"
        );
}
