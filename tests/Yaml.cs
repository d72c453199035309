using System.Globalization;
#pragma warning disable IDE0005 // Some of the projects that link this file have it as a global using.
using System.Text.Json.Nodes;
#pragma warning restore IDE0005
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace SelMaint.Tests;

/// <summary>Reads YAML as JSON, with anchors and merge keys resolved.</summary>
internal static class Yaml
{
    public static List<JsonNode> DocumentsIn(string path)
    {
        using var reader = File.OpenText(path);
        var stream = new YamlStream();
        stream.Load(reader);
        return [.. stream.Documents.Select(document => ToJson(document.RootNode)!)];
    }

    private static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            YamlMappingNode mapping => ToJson(mapping),
            YamlSequenceNode sequence => new JsonArray([.. sequence.Select(ToJson)]),
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "" or "null" or "~" } => null,
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
            YamlScalarNode { Style: ScalarStyle.Plain } scalar
                when int.TryParse(scalar.Value, CultureInfo.InvariantCulture, out var number) => number,
            _ => ((YamlScalarNode)node).Value,
        };

    private static JsonObject ToJson(YamlMappingNode mapping)
    {
        var fields = mapping.Children.TryGetValue("<<", out var inherited) ? ToJson((YamlMappingNode)inherited) : [];
        foreach (var (key, value) in mapping.Where(field => (string?)field.Key != "<<"))
        {
            fields[(string)key!] = ToJson(value);
        }

        return fields;
    }
}
