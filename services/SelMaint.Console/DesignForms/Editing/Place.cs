using System.Globalization;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Input;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>Where something stands, or would stand, in a design's JSON.</summary>
public sealed class Place
{
    private Place(object[] steps) => Steps = steps;

    internal static Place Root { get; } = new([]);

    internal static Place Types { get; } = Root["types"];

    internal static Place Components { get; } = Root["components"];

    internal static Place Structure { get; } = Root["structure"];

    internal static Place Blocks { get; } = Root["blocks"];

    /// <summary>Each is a field's name or a position in a list.</summary>
    internal object[] Steps { get; }

    /// <summary>Unique, and safe in an attribute and in a selector.</summary>
    internal string Key =>
        string.Join(
            '/',
            Steps.Select(step => Uri.EscapeDataString(Convert.ToString(step, CultureInfo.InvariantCulture)!))
        );

    internal Place Parent => new(Steps[..^1]);

    internal Place this[string field] => new([.. Steps, field]);

    internal Place this[int position] => new([.. Steps, position]);

    /// <summary>The place that one of the reader's errors names, or the root if it names none.</summary>
    internal static Place Named(string path, JsonNode? root)
    {
        var place = Root;
        var reached = "$";
        while (StepTowards(path, reached, place.In(root)) is var (step, further))
        {
            place = new([.. place.Steps, step]);
            reached = further;
        }

        // What is left names fields that are missing.
        return path.StartsWith($"{reached}.", StringComparison.Ordinal)
            ? place.Then(path[(reached.Length + 1)..].Split('.'))
            : place;
    }

    internal Place Then(IEnumerable<object> steps) => new([.. Steps, .. steps]);

    /// <summary>Whether the other is this place, or lies within it.</summary>
    internal bool Contains(Place other) => other.Steps.Take(Steps.Length).SequenceEqual(Steps);

    internal bool Is(Place other) => Steps.SequenceEqual(other.Steps);

    /// <summary>This place and those around it, from the inside out, without the root.</summary>
    internal IEnumerable<Place> Outwards() =>
        Enumerable.Range(0, Steps.Length).Select(dropped => new Place(Steps[..^dropped]));

    /// <summary>Null if there is nothing, whatever shape the JSON has on the way.</summary>
    internal JsonNode? In(JsonNode? root) => Steps.Aggregate(root, (node, step) => (node, step) switch
            {
                (JsonObject fields, string name) => fields[name],
                (JsonArray items, int position) when position < items.Count => items[position],
                _ => null,
            });

    /// <summary>Makes the objects on the way where there are none.</summary>
    internal void Set(JsonObject root, JsonNode value)
    {
        if (Steps[^1] is int position)
        {
            Parent.In(root)![position] = value;
        }
        else
        {
            Parent.ObjectIn(root)[(string)Steps[^1]] = value;
        }
    }

    internal void Remove(JsonObject root)
    {
        switch (Parent.In(root), Steps[^1])
        {
            case (JsonObject fields, string name):
                fields.Remove(name);
                break;
            case (JsonArray items, int position) when position < items.Count:
                items.RemoveAt(position);
                break;
        }
    }

    /// <summary>The object here, which is made if there is none.</summary>
    internal JsonObject ObjectIn(JsonObject root) => In(root) as JsonObject ?? Made(root, new JsonObject());

    /// <summary>The list here, which is made if there is none.</summary>
    internal JsonArray ListIn(JsonObject root) => In(root) as JsonArray ?? Made(root, new JsonArray());

    private static (object Step, string Path)? StepTowards(string path, string reached, JsonNode? node)
    {
        IEnumerable<(object Step, string Path)> children = node switch
        {
            JsonObject fields => fields.Select(field => ((object)field.Key, JsonInput.PathOfField(reached, field.Key))),
            JsonArray items => items.Select((_, position) => ((object)position, $"{reached}[{position}]")),
            _ => [],
        };
        foreach (var child in children)
        {
            if (
                path.StartsWith(child.Path, StringComparison.Ordinal)
                && path[child.Path.Length..] is "" or ['.' or '[', ..]
            )
            {
                return child;
            }
        }

        return null;
    }

    private T Made<T>(JsonObject root, T node)
        where T : JsonNode
    {
        Set(root, node);
        return node;
    }
}
