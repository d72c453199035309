using System.Text.Json;
using System.Text.Json.Nodes;

namespace SelMaint.Testing;

public static class JsonDifferences
{
    /// <summary>
    /// Each value of <paramref name="promised"/> that <paramref name="actual"/> has lost or changed. Further fields are
    /// allowed.
    /// </summary>
    public static IEnumerable<string> Between(JsonNode? promised, JsonNode? actual, string place = "$") =>
        (promised, actual) switch
        {
            (JsonObject fields, JsonObject others) => fields.SelectMany(field =>
                Between(field.Value, others[field.Key], $"{place}.{field.Key}")
            ),
            (JsonArray items, JsonArray others) when items.Count == others.Count => items.SelectMany(
                (item, index) => Between(item, others[index], $"{place}[{index}]")
            ),
            _ when JsonNode.DeepEquals(promised, actual) || AreClose(promised, actual) => [],
            _ => [$"{place}: was {promised?.ToJsonString() ?? "null"}, is {actual?.ToJsonString() ?? "missing"}"],
        };

    // Figures that are worked out again may differ in their last digits from one machine to another.
    private static bool AreClose(JsonNode? one, JsonNode? other) =>
        (one?.GetValueKind(), other?.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
        && Math.Abs((double)one! - (double)other!) <= 1e-12 * Math.Abs((double)one!);
}
