using SelMaint.Contracts.Input;
using SelMaint.Tables;
using SelMaint.Tables.Layout;

namespace SelMaint.Onboarding.Reading;

/// <summary>Finds each field's column in a file: the one that the user named, or else the only likely one.</summary>
internal sealed class ColumnChoices(IEnumerable<string> map)
{
    private const string Flag = "--map";

    private readonly List<(Field Field, string Column)> named = [.. map.Select(Parse)];
    private readonly HashSet<string> found = [OnboardingOptions.None];

    public IEnumerable<string> Named => named.Select(each => each.Column);

    /// <returns>With the column of times of day, if the dates have one beside them.</returns>
    public (Dictionary<Field, int> Fields, int? Clock) In(TableReader table)
    {
        var fields = new Dictionary<Field, int>();
        foreach (var (field, name) in named)
        {
            if (table.Find(name) is { } column)
            {
                found.Add(name);
                fields.TryAdd(field, column);
            }
        }

        var free = Enumerable.Range(0, table.Columns.Count).Except(fields.Values).ToList();
        int? clock = null;
        foreach (var field in Enum.GetValues<Field>().Except(fields.Keys).ToList())
        {
            var isRefused = named.Contains((field, OnboardingOptions.None));
            var likely = free.FindAll(column => !isRefused && field.Suggests(table.Columns[column]));
            if (field == Field.Time && likely.Select(KeyOf).Order().ToList() is ["date", "time"])
            {
                clock = likely.Find(column => KeyOf(column) == "time");
                likely.Remove(clock.Value);
            }

            // Beside a column of components, one called "failure" says what went wrong.
            if (field == Field.Component && likely.Count > 1)
            {
                likely.RemoveAll(column => KeyOf(column) == "failure");
            }

            // A list of assets needs no date, and its dates are of purchase or the like.
            if (field == Field.Time && !HasEvents())
            {
                continue;
            }

            if (likely.Count > 1)
            {
                var names = string.Join(" or ", likely.Select(column => Names.Quote(table.Columns[column])));
                throw table.HeaderError($"the {field.Name()} could be {names}; give {Flag} {field.Name()}=COLUMN");
            }

            likely.ForEach(column => fields[field] = column);
        }

        return (fields, clock);

        string KeyOf(int column) => ColumnName.Key(table.Columns[column]);

        bool HasEvents() =>
            Array.Exists([Field.Component, Field.Meter], field =>
                fields.ContainsKey(field) || table.Columns.Any(name => field.Suggests(name))
            );
    }

    public void CheckUsed()
    {
        if (Named.Except(found).FirstOrDefault() is { } missing)
        {
            throw new InputException(Flag, $"no file has a column {Names.Quote(missing)}");
        }
    }

    private static (Field, string) Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } column])
        {
            throw new InputException(Flag, $"must be field=Column, but is {Names.Quote(text)}");
        }

        var fields = Enum.GetValues<Field>().ToDictionary(field => field.Name(), StringComparer.OrdinalIgnoreCase);
        return fields.TryGetValue(name, out var known)
            ? (known, column)
            : throw new InputException(Flag, Names.Unknown("field", name, fields.Keys));
    }
}
