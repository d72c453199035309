using System.Text;

namespace SelMaint.Contracts.Input;

/// <summary>Rules for the ids that users choose, and help for the ones they mistype.</summary>
public static class Names
{
    public const int MaxIdLength = 200;

    private const int MaxQuotedLength = 60;
    private const int MaxListed = 20;

    /// <summary>Why <paramref name="id"/> cannot be an id, or null if it can.</summary>
    public static string? FaultInId(string id)
    {
        if (string.IsNullOrWhiteSpace(id))
        {
            return "must not be empty";
        }

        if (id.Length > MaxIdLength)
        {
            return $"must be at most {MaxIdLength} characters long, but has {id.Length}";
        }

        return id.AsSpan().ContainsAnyInRange('\0', '\u001f') || id.AsSpan().ContainsAnyInRange('\u007f', '\u009f')
            ? $"must not contain control characters, but is {Quote(id)}"
            : null;
    }

    /// <summary>Says that a name is unknown, and offers the nearest known one or else the choices.</summary>
    public static string Unknown(string what, string name, IEnumerable<string> known)
    {
        var choices = known.ToList();
        var problem = $"unknown {what} {Quote(name)}";
        if (Nearest(name, choices) is { } nearest)
        {
            return $"{problem}; did you mean {Quote(nearest)}?";
        }

        return choices.Count is > 0 and <= MaxListed
            ? $"{problem}; expected one of {string.Join(", ", choices)}"
            : problem;
    }

    /// <summary>A user's text, shortened and safe to show on one line of a terminal.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes().Take(MaxQuotedLength))
        {
            quoted.Append(Rune.IsControl(rune) ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return quoted.Append(text.Length > MaxQuotedLength ? "…\"" : "\"").ToString();
    }

    private static string? Nearest(string name, List<string> choices)
    {
        if (name.Length > MaxIdLength || choices.Count == 0)
        {
            return null;
        }

        var (choice, distance) = choices
            .Select(choice => (choice, distance: Distance(name, choice)))
            .MinBy(pair => pair.distance);
        return distance <= Math.Max(2, Math.Max(name.Length, choice.Length) / 2) ? choice : null;
    }

    // Levenshtein distance, ignoring letter case.
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var substitution =
                    diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(to[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
