using System.Text.Json.Nodes;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>A part of a design that a draft guessed.</summary>
/// <param name="Names">Its key, cut into one name for each step of its place.</param>
internal sealed record Assumption(string Text, Place Place, string[] Names)
{
    public string Key => string.Join('.', Names);
}

/// <summary>
/// The marks under <c>assumed</c>. Each is keyed by a dotted path, in which an item of a list goes by its name.
/// </summary>
internal static class Assumptions
{
    private const string Field = "assumed";

    public static List<Assumption> In(JsonObject design) =>
        [.. design[Field].Keys().Select(key => Resolve(design, key))];

    /// <summary>The marks that an edit of this place settles: those of it, within it and around it.</summary>
    public static List<Assumption> TouchedBy(JsonObject design, Place edited) =>
        In(design).FindAll(mark => mark.Place.Contains(edited) || edited.Contains(mark.Place));

    /// <summary>The marks that stayed while what they mark has changed.</summary>
    public static List<Assumption> Outdated(JsonObject before, JsonObject after) =>
        [
            .. from earlier in In(before)
            join mark in In(after) on (earlier.Key, earlier.Text) equals (mark.Key, mark.Text)
            where !JsonNode.DeepEquals(earlier.Place.In(before), mark.Place.In(after))
            select mark,
        ];

    public static void Drop(JsonObject design, IEnumerable<Assumption> marks)
    {
        foreach (var mark in marks)
        {
            if (design[Field] is JsonObject all && all.Remove(mark.Key) && all.Count == 0)
            {
                design.Remove(Field);
            }
        }
    }

    /// <summary>Call this before the thing at that place is removed.</summary>
    public static void DropWithin(JsonObject design, Place removed) =>
        Drop(design, In(design).FindAll(mark => removed.Contains(mark.Place)));

    /// <summary>Call this before the thing at that place gets its new name.</summary>
    public static void Rename(JsonObject design, Place renamed, string name)
    {
        foreach (var mark in In(design).Where(mark => renamed.Contains(mark.Place)))
        {
            string[] names = [.. mark.Names];
            names[renamed.Steps.Length - 1] = name;
            design[Field].RenameField(mark.Key, string.Join('.', names));
        }
    }

    // A name may hold dots itself, so the longest that is there is taken.
    private static Assumption Resolve(JsonObject design, string key)
    {
        var place = Place.Root;
        var names = new List<string>();
        var rest = key.Split('.');
        while (rest.Length > 0)
        {
            var ahead = $"{string.Join('.', rest)}.";
            var (name, next) = Children(place, place.In(design))
                .Where(child => ahead.StartsWith($"{child.Name}.", StringComparison.Ordinal))
                .DefaultIfEmpty((Name: rest[0], Place: place[rest[0]]))
                .MaxBy(child => child.Name.Length);
            place = next;
            names.Add(name);
            rest = rest[name.Split('.').Length..];
        }

        return new Assumption(design[Field].Text(key) ?? "", place, [.. names]);
    }

    private static IEnumerable<(string Name, Place Place)> Children(Place place, JsonNode? node)
    {
        var items =
            from position in node.Positions()
            let name = node![position].Text("id") ?? node![position].Text("sensor")
            where name is not null
            select (name, place[position]);
        return items.Concat(node.Keys().Select(name => (name, place[name])));
    }
}
