using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Input;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>Reads a design that is being edited, and so may have any shape. What does not fit is absent.</summary>
internal static class Nodes
{
    public static JsonNode? Field(this JsonNode? node, string name) => (node as JsonObject)?[name];

    public static string? Text(this JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : null;

    public static string? Text(this JsonNode? node, string field) => node.Field(field).Text();

    /// <summary>A copy, so that the list may be changed on the way.</summary>
    public static List<JsonNode> Items(this JsonNode? node) => [.. (node as JsonArray)?.OfType<JsonNode>() ?? []];

    public static List<JsonNode> Items(this JsonNode? node, string field) => node.Field(field).Items();

    /// <summary>The positions in a list at which objects stand.</summary>
    public static List<int> Positions(this JsonNode? node) =>
        [.. (node as JsonArray ?? []).Index().Where(each => each.Item is JsonObject).Select(each => each.Index)];

    public static List<string> Keys(this JsonNode? node) => [.. (node as JsonObject ?? []).Select(field => field.Key)];

    /// <summary>What the items of a list call themselves, each once.</summary>
    public static List<string> Ids(this JsonNode? list, string field = "id") =>
        [.. list.Items().Select(item => item.Text(field)).OfType<string>().Distinct()];

    /// <summary>Puts another node where this one stands, which sets this one free.</summary>
    public static void GiveWayTo(this JsonNode node, JsonNode other)
    {
        if (node.Parent is JsonArray items)
        {
            items[items.IndexOf(node)] = other;
        }
        else
        {
            node.Parent![node.GetPropertyName()] = other;
        }
    }

    /// <summary>The field keeps its position.</summary>
    public static void RenameField(this JsonNode? node, string from, string to)
    {
        if (node is JsonObject fields && fields.IndexOf(from) is >= 0 and var position && !fields.ContainsKey(to))
        {
            var value = fields[from];
            fields.RemoveAt(position);
            fields.Insert(position, to, value);
        }
    }

    /// <returns>The name without spaces around it.</returns>
    /// <exception cref="FormException">It cannot be an id, or is taken.</exception>
    public static string NewName(string typed, string what, IEnumerable<string> taken)
    {
        var name = typed.Trim();
        if (Names.FaultInId(name) is { } fault)
        {
            throw new FormException($"The name {fault}.");
        }

        return taken.Contains(name) ? throw new FormException($"There is already {what} called {name}.") : name;
    }

    /// <summary>The name itself, or else with the first number that makes it new.</summary>
    public static string FreeName(string name, IReadOnlyCollection<string> taken) =>
        Enumerable.Range(2, taken.Count).Select(number => $"{name}-{number}").Prepend(name).Except(taken).First();
}
