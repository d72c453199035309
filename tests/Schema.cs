#pragma warning disable IDE0005 // Some of the projects that link this file have it as a global using.
using System.Text.Json.Nodes;
#pragma warning restore IDE0005
using System.Text.RegularExpressions;
using Json.Schema;

namespace SelMaint.Tests;

/// <summary>A JSON Schema, from <c>schemas/</c> or from within an OpenAPI or AsyncAPI document.</summary>
internal sealed partial class Schema(JsonSchema schema)
{
    private static readonly Dictionary<string, JsonSchema> Files = Directory
        .GetFiles(Repository.PathOf("schemas"), "*.schema.json")
        .ToDictionary(path => Path.GetFileName(path).Split('.')[0], Register);

    // The library prepares a schema while it first evaluates it, and gives wrong verdicts if two threads do that at
    // once.
    private static readonly Lock OneAtATime = new();

    private readonly EvaluationOptions verdictOnly = new() { RequireFormatValidation = true };

    public static IEnumerable<string> FileNames => Files.Keys;

    public static Schema OfFile(string name) => new(Files[name]);

    public static JsonNode TextOf(string name) =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf($"schemas/{name}.schema.json")))!;

    /// <summary>
    /// A schema that may refer to the document's components. Unlike a client, it refuses a field that is not described.
    /// </summary>
    public static Schema Within(JsonNode document, JsonNode schema)
    {
        var whole = new JsonObject
        {
            ["allOf"] = new JsonArray(schema.DeepClone()),
            ["$defs"] = ComponentsUsedBy(schema, document),
        };
        var records = ObjectsIn(whole)
            .Where(node => node["properties"] is JsonObject && node["type"]?.ToJsonString() == "\"object\"")
            .ToList();
        foreach (var record in records)
        {
            record["additionalProperties"] ??= false;
        }

        return new Schema(
            JsonSchema.FromText(
                whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
            )
        );
    }

    /// <summary>Copies of the component schemas that a node refers to, directly or not, by name.</summary>
    public static JsonObject ComponentsUsedBy(JsonNode node, JsonNode document)
    {
        var used = new SortedDictionary<string, JsonNode?>(StringComparer.Ordinal);
        var open = new Stack<JsonNode>([node]);
        while (open.TryPop(out var next))
        {
            var names = ComponentName().Matches(next.ToJsonString()).Select(match => match.Groups[1].Value);
            foreach (var name in names.Where(name => !used.ContainsKey(name)))
            {
                open.Push(
                    used[name] = document["components"]!["schemas"]![name]?.DeepClone()
                        ?? throw new InvalidOperationException($"There is no schema {name}.")
                );
            }
        }

        return new JsonObject(used);
    }

    public static IEnumerable<JsonNode> NodesIn(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => NodesIn(field.Value)).Prepend(node),
            JsonArray items => items.SelectMany(NodesIn).Prepend(node),
            null => [],
            _ => [node],
        };

    public static IEnumerable<JsonObject> ObjectsIn(JsonNode? node) => NodesIn(node).OfType<JsonObject>();

    public bool Accepts(JsonNode? value) => Evaluate(value, verdictOnly).IsValid;

    public void AssertAccepts(JsonNode? value, string what)
    {
        if (!Accepts(value))
        {
            var faults = FaultsIn(
                Evaluate(
                    value,
                    new EvaluationOptions { RequireFormatValidation = true, OutputFormat = OutputFormat.Hierarchical }
                )
            );
            Assert.Fail($"{what} does not fit its schema:\n{string.Join('\n', faults.Distinct().Take(20))}");
        }
    }

    private static IEnumerable<string> FaultsIn(EvaluationResults result) =>
        result.IsValid
            ? []
            : result
                .Details.SelectMany(FaultsIn)
                .Concat(result.Errors?.Values.Select(error => $"{result.InstanceLocation}: {error}") ?? []);

    private static JsonSchema Register(string path)
    {
        var schema = JsonSchema.FromFile(path);
        SchemaRegistry.Global.Register(schema);
        return schema;
    }

    [GeneratedRegex(@"#/components/schemas/(\w+)")]
    private static partial Regex ComponentName();

    private EvaluationResults Evaluate(JsonNode? value, EvaluationOptions options)
    {
        lock (OneAtATime)
        {
            return schema.Evaluate(value, options);
        }
    }
}
