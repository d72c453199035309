using System.Text.Json.Nodes;

namespace SelMaint.StandIns;

/// <summary>Odoo's search conditions, which are in prefix notation.</summary>
internal static class OdooDomain
{
    public static IEnumerable<string> FieldsIn(JsonArray domain) =>
        domain.OfType<JsonArray>().Select(term => (string)term[0]!);

    // Whatever is left on the stack is joined by "and".
    public static bool Matches(JsonObject record, JsonArray domain)
    {
        var stack = new Stack<bool>();
        foreach (var term in domain.Reverse())
        {
            stack.Push(term is JsonArray condition ? Meets(record, condition) : stack.Pop() | stack.Pop());
        }

        return !stack.Contains(false);
    }

    private static bool Meets(JsonObject record, JsonArray condition)
    {
        var field = record[(string)condition[0]!];

        // A link is its id and its name.
        var value = (field is JsonArray link ? link[0] : field)!.ToString();
        return (string)condition[1]! switch
        {
            "=" => value == condition[2]!.ToString(),
            "like" => value.Contains((string)condition[2]!, StringComparison.Ordinal),
            "in" => condition[2]!.AsArray().Any(item => item!.ToString() == value),
            var other => throw new NotSupportedException(other),
        };
    }
}
