using SelMaint.Domain.Facts;

namespace SelMaint.Onboarding.Reading;

/// <summary>Names that differ only in letter case or spacing are one name, under its commonest spelling.</summary>
internal sealed class Spellings
{
    private readonly Dictionary<string, (string Name, int Rows)> byText = [];
    private readonly Dictionary<string, string> byLooseId = [];

    public int Count => byLooseId.Count;

    /// <returns>The spelling that came first, which stands for the name until all rows are read.</returns>
    public string Add(string text)
    {
        if (!byText.TryGetValue(text, out var known))
        {
            var looseId = LooseId.Of(text);
            byLooseId.TryAdd(looseId, text);
            known = (byLooseId[looseId], 0);
        }

        byText[text] = (known.Name, known.Rows + 1);
        return known.Name;
    }

    /// <summary>For each first spelling the commonest, which does not depend on how the rows are sorted.</summary>
    public Dictionary<string, string> Commonest() =>
        byText
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .GroupBy(each => each.Value.Name)
            .ToDictionary(alike => alike.Key, alike => Inert(alike.MaxBy(each => each.Value.Rows).Key));

    // A table would have to mark such a name as no formula, and it would then not match its design.
    private static string Inert(string name) => "=+-@＝＋－＠".Contains(name[0]) ? $"_{name}" : name;
}
