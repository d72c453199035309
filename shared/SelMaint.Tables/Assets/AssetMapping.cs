using SelMaint.Tables.Facts;

namespace SelMaint.Tables.Assets;

/// <summary>
/// <c>--map</c> and <c>--ignore</c>, which a command's lists of assets share with its files of facts. A list takes
/// those that name its columns.
/// </summary>
public sealed class AssetMapping(Func<string, IEnumerable<string>> valuesOf, TableOptions options)
{
    private readonly HashSet<string> taken = [];

    internal IReadOnlyList<(string Text, string Field, string Column)> Sources { get; } =
    [
        .. from text in valuesOf("map")
        from source in ColumnMapping.Pairs([text], options.Spell("map"), "meter=Hours")
        select (text, source.Key, source.Value),
    ];

    internal IEnumerable<string> Ignored => valuesOf("ignore");

    public List<string> Warnings { get; } = [];

    /// <summary>For the assets to which a table gives none.</summary>
    public string? DefaultDesign { get; init; }

    /// <summary>Whether columns that mean nothing are left out and named in a warning, rather than refused.</summary>
    public bool LeavesOutUnknown { get; init; }

    /// <summary>The mappings that no list has used so far.</summary>
    public IEnumerable<string> Unused => Sources.Select(source => source.Text).Except(taken);

    internal void Take(string text) => taken.Add(text);

    internal string Spell(string setting, string value) => options.Spell(setting, value);

    /// <summary>
    /// The mapping for the facts, once the lists are read. What a list took need not be in their files, and yields to
    /// another column for the same field.
    /// </summary>
    public ColumnMapping ForFacts()
    {
        var sources = Sources
            .GroupBy(source => source.Field, StringComparer.OrdinalIgnoreCase)
            .SelectMany(rivals => rivals.Where(rival => !taken.Contains(rival.Text)).DefaultIfEmpty(rivals.First()))
            .ToList();
        var mapping = ColumnMapping.Parse(
            setting => setting == "map" ? sources.Select(source => source.Text) : valuesOf(setting),
            options
        );
        return mapping with
        {
            Optional = [.. sources.Where(source => taken.Contains(source.Text)).Select(source => source.Field)],
        };
    }
}
