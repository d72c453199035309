using Json.Path;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>A mapping's JSONPath. With a last <c>~</c> it gives the names of the fields that it selects.</summary>
internal sealed class MappingPath(string text)
{
    public bool GivesName { get; } = text.EndsWith('~');

    public JsonPath Query { get; } = JsonPath.Parse(text.TrimEnd('~'));

    /// <summary>Whether it is meant for a whole list, as <c>$[*].v</c> is, and not for each item.</summary>
    public bool StartsAtList { get; } = text is ['$', '[', not ('\'' or '"'), ..];

    public static bool IsPath(string text) => text.StartsWith('$');

    /// <summary>Why the text is not such a path, or null if it is one.</summary>
    public static string? FaultIn(string text)
    {
        try
        {
            return !IsPath(text) ? "must be a JSONPath, such as $.values[*].v"
                : new MappingPath(text).Query.Segments.Any(segment => segment.IsRecursive)
                    ? "must not search at any depth with ..; name each level, or write * for it"
                : null;
        }
        catch (PathParseException error)
        {
            return $"is not a JSONPath, from character {error.Index + 1}: {error.Message}";
        }
    }

    /// <summary>How many steps from the root the two paths take alike.</summary>
    public int StepsSharedWith(MappingPath other) =>
        Query.Segments.Zip(other.Query.Segments).TakeWhile(pair => Spell(pair.First) == Spell(pair.Second)).Count();

    // The same for .name and ['name'].
    private static string Spell(PathSegment segment) => string.Join(',', segment.Selectors.Select(each => $"{each}"));
}
