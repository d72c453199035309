using System.Text;
using SelMaint.Domain.Facts;

namespace SelMaint.Onboarding.Reading;

/// <summary>Names that differ only in letter case or spacing are one name, under its commonest spelling.</summary>
internal sealed class Spellings
{
    // Some systems store a letter and its accent apart. Without culture data .NET cannot normalise them.
    private static readonly (string Accented, string Bare, char Accent)[] Accents =
    [
        ("ÀÈÌÒÙ", "AEIOU", '\u0300'),
        ("ÁÉÍÓÚÝĆĹŃŔŚŹ", "AEIOUYCLNRSZ", '\u0301'),
        ("ÂÊÎÔÛĈĜĤĴŜŴŶ", "AEIOUCGHJSWY", '\u0302'),
        ("ÃÑÕĨŨ", "ANOIU", '\u0303'),
        ("ÄËÏÖÜŸ", "AEIOUY", '\u0308'),
        ("ÅŮ", "AU", '\u030A'),
        ("ČĎĚĽŇŘŠŤŽ", "CDELNRSTZ", '\u030C'),
        ("ÇĢĶĻŅŖŞŢ", "CGKLNRST", '\u0327'),
    ];

    private readonly Dictionary<string, (string Name, int Rows)> byText = [];
    private readonly Dictionary<string, string> byLooseId = [];

    public int Count => byLooseId.Count;

    public bool Has(string text) => byLooseId.ContainsKey(KeyOf(text));

    /// <summary>The same for all the ways in which people type one word.</summary>
    public static string KeyOf(string text)
    {
        var key = LooseId.Of(string.Concat(text.Select(Narrow))).TrimEnd('.');
        return Ascii.IsValid(key) ? key : string.Concat(key.Select(Decomposed));
    }

    /// <summary>A table would mark a name that begins like a formula, which would then match no design.</summary>
    public static string Inert(string name) =>
        name is [var first, ..] && "=+-@＝＋－＠".Contains(first) ? $"_{name}" : name;

    /// <returns>The spelling that came first, which stands for the name until all rows are read.</returns>
    public string Add(string text)
    {
        if (!byText.TryGetValue(text, out var known))
        {
            var looseId = KeyOf(text);
            byLooseId.TryAdd(looseId, text);
            known = (byLooseId[looseId], 0);
        }

        byText[text] = (known.Name, known.Rows + 1);
        return known.Name;
    }

    /// <summary>
    /// For each first spelling the one in use, or else the commonest, which does not depend on how the rows are sorted.
    /// </summary>
    public Dictionary<string, string> Settled(IEnumerable<string> inUse)
    {
        var known = inUse.ToLookup(KeyOf);
        return byText
            .OrderBy(each => each.Key, StringComparer.Ordinal)
            .GroupBy(each => each.Value.Name)
            .ToDictionary(alike => alike.Key, alike => Known(Inert(alike.MaxBy(each => each.Value.Rows).Key)));

        string Known(string name) => known[KeyOf(name)].OrderBy(other => other != name).FirstOrDefault(name);
    }

    private static string Decomposed(char letter) =>
        Array.Find(Accents, each => each.Accented.Contains(letter)) is ({ } accented, var bare, var accent)
            ? $"{bare[accented.IndexOf(letter)]}{accent}"
            : $"{letter}";

    private static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;
}
