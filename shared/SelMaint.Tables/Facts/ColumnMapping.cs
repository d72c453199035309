using SelMaint.Contracts.Input;
using SelMaint.Tables.Layout;

namespace SelMaint.Tables.Facts;

/// <summary>How a table that was not made for SelMaint gives facts.</summary>
/// <param name="Sources">For a field or a sensor, the column that holds it.</param>
/// <param name="Constants">For a field that has no column, its value in every row.</param>
/// <param name="Ignored">Columns that are not read.</param>
public sealed record ColumnMapping(
    IReadOnlyDictionary<string, string> Sources,
    IReadOnlyDictionary<string, string> Constants,
    IReadOnlyList<string> Ignored
)
{
    private static readonly string[] Settable = ["asset", "kind", "component", "sensor", "action"];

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

    public static ColumnMapping None { get; } = Parse(_ => [], TableOptions.Default);

    /// <summary>The fields among the <see cref="Sources"/> whose columns a table need not have.</summary>
    public IReadOnlyList<string> Optional { get; init; } = [];

    /// <summary>
    /// Reads the settings <c>map</c> (NAME=COLUMN), <c>set</c> (FIELD=VALUE) and <c>ignore</c> (COLUMN), which may
    /// repeat.
    /// </summary>
    public static ColumnMapping Parse(Func<string, IEnumerable<string>> valuesOf, TableOptions options)
    {
        var constants = Pairs(valuesOf("set"), options.Spell("set"), "asset=pump-7");
        return
            constants.Keys.FirstOrDefault(field => !Settable.Contains(field, StringComparer.OrdinalIgnoreCase))
                is { } unknown
            ? throw new InputException(options.Spell("set"), Names.Unknown("field", unknown, Settable))
            : new ColumnMapping(
                Pairs(valuesOf("map"), options.Spell("map"), "meter=Hours"),
                constants,
                [.. valuesOf("ignore")]
            );
    }

    /// <summary>The columns of notes, and those with any of these names, each of which may be a list.</summary>
    public static IEnumerable<int> LeftOut(TableReader table, IEnumerable<string> names)
    {
        // A list is split only now, since a column's own name may hold a comma.
        var keys = names
            .SelectMany(name => table.Columns.Contains(name) ? [name] : name.Split(',', StringSplitOptions.TrimEntries))
            .Concat(Notes)
            .Select(ColumnName.Key)
            .ToHashSet();
        return Enumerable
            .Range(0, table.Columns.Count)
            .Where(column => Header.Matches([table.Columns[column]], keys) > 0);
    }

    /// <summary>Reads values of the form NAME=VALUE.</summary>
    public static Dictionary<string, string> Pairs(IEnumerable<string> values, string place, string example)
    {
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var text in values)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
            {
                throw new InputException(place, $"must look like {example}, but is {Names.Quote(text)}");
            }

            if (!pairs.TryAdd(name, value))
            {
                throw new InputException(place, $"{Names.Quote(name)} is given twice");
            }
        }

        return pairs;
    }
}
