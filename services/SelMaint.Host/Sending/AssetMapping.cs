using SelMaint.Tables;
using SelMaint.Tables.Facts;

namespace SelMaint.Host.Sending;

/// <summary>
/// <c>--map</c> and <c>--ignore</c>, which a command's lists of assets share with its files of facts. A list takes
/// those that name its columns.
/// </summary>
internal sealed class AssetMapping(Func<string, IEnumerable<string>> valuesOf, TableOptions options)
{
    private readonly HashSet<string> taken = [];

    public IReadOnlyList<(string Text, string Field, string Column)> Sources { get; } =
    [
        .. from text in valuesOf("map")
        from source in ColumnMapping.Pairs([text], options.Spell("map"), "meter=Hours")
        select (text, source.Key, source.Value),
    ];

    public IEnumerable<string> Ignored => valuesOf("ignore");

    public List<string> Warnings { get; } = [];

    public void Take(string text) => taken.Add(text);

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
