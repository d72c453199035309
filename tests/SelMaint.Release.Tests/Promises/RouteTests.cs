using System.Text.Encodings.Web;
using System.Text.Json;

namespace SelMaint.Release.Tests.Promises;

[Collection<SharedServer>]
public sealed class RouteTests(SharedServer.Fixture server)
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    [Fact]
    public void The_routes_their_scopes_and_their_query_parameters_are_unchanged() =>
        Snapshot.AssertUnchanged(
            "routes.txt",
            from path in Sorted(server.OpenApi["paths"])
            from method in Sorted(path.Value)
            let scope = (string?)method.Value!["security"]?[0]?["bearer"]?.AsArray().FirstOrDefault()
            let query = (method.Value!["parameters"]?.AsArray() ?? []).Where(parameter =>
                (string?)parameter!["in"] == "query"
            )
            let names = query.Select(parameter => (string?)parameter!["name"]).Order(StringComparer.Ordinal)
            let verb = method.Key.ToUpperInvariant().PadRight(6)
            select $"{verb} {path.Key} [{scope}] {string.Join(' ', names)}".TrimEnd()
        );

    [Fact]
    public void The_names_in_requests_and_answers_are_unchanged() =>
        Snapshot.AssertUnchanged(
            "json-names.txt",
            from schema in Sorted(server.OpenApi["components"]!["schemas"])
            let names = Schema
                .ObjectsIn(schema.Value)
                .SelectMany(NamesIn)
                .Distinct()
                .Order(StringComparer.Ordinal)
                .ToList()
            where names.Count > 0
            select $"{schema.Key}: {string.Join(' ', names)}"
        );

    [Fact]
    public void The_AsyncAPI_document_has_the_schemas_of_the_API()
    {
        var path = Repository.PathOf("schemas/asyncapi.json");
        var events = JsonNode.Parse(File.ReadAllText(path))!;

        events["components"]!["schemas"] = Schema.ComponentsUsedBy(events["components"]!["messages"]!, server.OpenApi);

        Snapshot.AssertFile(path, events.ToJsonString(Readable));
    }

    private static IEnumerable<string> NamesIn(JsonObject schema) =>
        [
            .. (schema["properties"] as JsonObject ?? []).Select(field => field.Key),
            .. (schema["enum"] as JsonArray ?? []).OfType<JsonNode>().Select(choice => choice.ToJsonString()),
        ];

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Sorted(JsonNode? entries) =>
        entries!.AsObject().OrderBy(entry => entry.Key, StringComparer.Ordinal);
}
