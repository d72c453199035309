using System.Text.Json;
using System.Text.Json.Nodes;

namespace SelMaint.Testing;

/// <summary>
/// What must be a function of an asset's set of facts, as text that can be compared between assets and between runs.
/// </summary>
public static class Outcome
{
    // Names, wall-clock times, and counts of the corrections on the way.
    private static readonly string[] Incidental =
    [
        "id",
        "asset",
        "design",
        "registeredAt",
        "issuedAt",
        "recomputedAt",
        "revision",
        "solveMs",
    ];

    public static async Task<string> OfAsync(Api api, string asset)
    {
        var state = await api.GetAsync($"/v1/assets/{asset}");
        var lines = new List<JsonNode> { state };
        lines.AddRange(
            (await api.ListAsync($"/v1/alerts?asset={asset}"))
                .Where(alert => (string?)alert["status"] != "withdrawn")
                .OrderBy(alert => $"{alert["time"]} {alert["component"]}", StringComparer.Ordinal)
        );
        lines.AddRange(await api.ListAsync($"/v1/plans?asset={asset}&standing=current"));
        foreach (var component in state["components"]!.AsArray())
        {
            lines.AddRange(await api.ListAsync($"/v1/assets/{asset}/components/{component!["id"]}/history"));
        }

        return string.Join(
            '\n',
            lines.Select(line =>
                JsonSerializer.Serialize(line.AsObject().ExceptBy(Incidental, field => field.Key).ToDictionary())
            )
        );
    }
}
