using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts.Input;

namespace SelMaint.Console.Models;

/// <summary>Lays a design out as a person would: whatever is short stays on one line.</summary>
internal static class DesignText
{
    private const int Width = 110;

    // The text goes into a text box, where nothing needs escaping.
    private static readonly JsonSerializerOptions Plain = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Of a design as the server gives it.</summary>
    public static JsonObject Parse(string json) =>
        JsonNode.Parse(json, documentOptions: new() { MaxDepth = 2 * JsonText.MaxDepth })!.AsObject();

    public static string Of(string json) => Of(Parse(json));

    public static string Of(JsonNode design) => Layout(design, "");

    private static string Quoted(string name) => JsonSerializer.Serialize(name, Plain);

    private static string Layout(JsonNode? node, string indent)
    {
        var inner = indent + "  ";
        var (open, close, parts) = node switch
        {
            JsonObject fields => (
                "{",
                "}",
                fields.Select(field => $"{Quoted(field.Key)}: {Layout(field.Value, inner)}").ToList()
            ),
            JsonArray items => ("[", "]", items.Select(item => Layout(item, inner)).ToList()),
            _ => ("", "", [node?.ToJsonString(Plain) ?? "null"]),
        };
        var padding = node is JsonObject && parts.Count > 0 ? " " : "";
        return
            open is ""
            || (
                indent.Length + parts.Sum(part => part.Length + 2) <= Width
                && !parts.Exists(part => part.Contains('\n'))
            )
            ? $"{open}{padding}{string.Join(", ", parts)}{padding}{close}"
            : $"{open}\n{inner}{string.Join($",\n{inner}", parts)}\n{indent}{close}";
    }
}
