using SelMaint.Contracts.Input;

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

    public static ColumnMapping None { get; } = Parse(_ => [], TableOptions.Default);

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

    private static Dictionary<string, string> Pairs(IEnumerable<string> values, string place, string example)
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
