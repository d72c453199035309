using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace SelMaint.Tables.Layout;

/// <summary>Compares the names of columns as a person would: <c>Run_Time (h)</c> is <c>run time</c>.</summary>
public static partial class ColumnName
{
    private static readonly FrozenSet<string> Units = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        (
            "ms s sec secs seconds min mins minutes h hr hrs hour hours d day days weeks months y yr yrs year "
            + "years cycle cycles utc gmt "
            + "mm cm m km mi miles ft nm g kg t lb l ml gal n kn pa kpa mpa bar mbar psi psia c f k degc degf v "
            + "mv kv a ma w kw mw kwh "
            + "hz khz rpm db ppm unit units -"
        ).Split(' ')
    );

    /// <summary>The name's letters and digits, in lower case.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(Fold));

    /// <summary>Parts a name from what follows it in brackets, or from a unit that is its last word.</summary>
    public static (string Name, string Suffix) Split(string name)
    {
        var match = Bracketed().Match(name) is { Success: true } bracketed ? bracketed : LastWord().Match(name);
        var suffix = match.Groups[1].Value.Trim();
        return match is { Success: true, Index: > 0 } && (name[^1] is ')' or ']' || Units.Contains(suffix))
            ? (name[..match.Index], suffix)
            : (name, "");
    }

    /// <summary>
    /// The name without a unit in brackets. Other words in brackets, as in <c>bearing (left)</c>, stay.
    /// </summary>
    public static string WithoutUnit(string name)
    {
        if (name is not [.., ')' or ']'])
        {
            return name;
        }

        var (bare, suffix) = Split(name);
        return IsUnit(suffix) ? bare : name;
    }

    internal static bool IsUnit(string text) =>
        Units.Contains(text)
        || text.Any("°%µμ℃²³".Contains)
        || (text.Split('/') is [_, _] parts && Units.Contains(parts[1]));

    // Full-width letters, as East Asian keyboards type them, count as the ASCII ones.
    private static char Fold(char letter) =>
        char.ToLowerInvariant(letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter);

    [GeneratedRegex(@"[\s_]*[(\[]([^()\[\]]*)[)\]]$", RegexOptions.RightToLeft)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(?:[\s_]in)?[\s_,/.-]+(\p{L}+)$", RegexOptions.RightToLeft)]
    private static partial Regex LastWord();
}
