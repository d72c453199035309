using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>What the structure editor calls the parts of a structure.</summary>
internal static class PartWords
{
    // Enough to tell one group from another in a list.
    private const int NamesShown = 3;

    public static string Of(JsonNode part) =>
        part.Text()
        ?? (
            part.Text("block") is { } block ? $"Shared block {block}"
            : part.Field("paths") is JsonArray paths ? $"Any of {Format.Count(paths.Count, "path")}"
            : Structures.RuleOf(part) is { } rule ? $"{Of(rule, part)}: {NamesIn(part)}"
            : "A part that only the JSON shows"
        );

    private static string Of(GroupRule rule, JsonNode group) =>
        rule == GroupRule.AtLeast ? $"{group["atLeast"]} of {group.Items("of").Count}" : rule.ToString();

    private static string NamesIn(JsonNode group)
    {
        var names = Leaves(group).Take(NamesShown + 1).ToList();
        return string.Join(", ", names.Select((leaf, index) => index < NamesShown ? Of(leaf) : "…"));
    }

    private static IEnumerable<JsonNode> Leaves(JsonNode part) =>
        Structures.PartsOf(part) is { } parts ? parts.Items().SelectMany(Leaves) : [part];
}
