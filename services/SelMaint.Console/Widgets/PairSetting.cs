namespace SelMaint.Console.Widgets;

/// <summary>A setting that takes any number of pairs, such as a field and the column that holds it.</summary>
public sealed class PairSetting
{
    /// <summary>
    /// The parameter that takes each pair as KEY=VALUE. Null if each of the <see cref="Keys"/> is a parameter itself.
    /// </summary>
    internal string? Name { get; init; }

    internal string Label { get; init; } = "Column mappings";

    internal string AddLabel { get; init; } = "Map a column";

    internal string KeyLabel { get; init; } = "Field";

    internal string ValueLabel { get; init; } = "Its column";

    /// <summary>Null if the value is a column of the file.</summary>
    internal string? ValueExample { get; init; }

    /// <summary>The keys on offer, each with its words.</summary>
    internal IReadOnlyList<(string Key, string Words)> Keys { get; init; } = [];

    internal List<Pair> Pairs { get; } = [];

    /// <exception cref="FormException">A value has no key, or a key has two values.</exception>
    internal IEnumerable<(string Name, string Value)> Parameters()
    {
        var filled = Pairs
            .Select(pair => (Key: pair.Key.Trim(), Value: pair.Value.Trim()))
            .Where(pair => pair.Value is not "")
            .ToList();
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in filled)
        {
            if (key is "" || !seen.Add(key))
            {
                throw new FormException(
                    key is "" ? $"{Label}: say what “{value}” is for." : $"{Label}: “{WordsFor(key)}” is given twice."
                );
            }
        }

        return filled.Select(pair => Name is null ? (pair.Key, pair.Value) : (Name, $"{pair.Key}={pair.Value}"));
    }

    internal string WordsFor(string key) => Keys.FirstOrDefault(each => each.Key == key).Words ?? key;

    internal sealed class Pair
    {
        public string Key { get; set; } = "";

        public string Value { get; set; } = "";
    }
}
