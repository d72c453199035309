using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Tests;

namespace SelMaint.Testing;

/// <summary>
/// The example that looks ahead. Its mission needs a new intake, and the booster is replaced for later.
/// </summary>
public static class RemotePumps
{
    public static JsonNode Design() =>
        JsonNode.Parse(
            File.ReadAllText(Repository.PathOf("examples/problems/remote-pumps.json")),
            documentOptions: new() { CommentHandling = JsonCommentHandling.Skip }
        )!;
}
