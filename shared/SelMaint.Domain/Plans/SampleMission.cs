using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts;
using SelMaint.Contracts.Messages;
using SelMaint.Contracts.Problems;

namespace SelMaint.Domain.Plans;

/// <summary>The end of a made-up mission, on which the services warm up. No real asset has its empty id.</summary>
public static class SampleMission
{
    private const int Pairs = 30;
    private const int Types = 5;

    /// <summary>A problem of redundant pairs, whose crew and budget or target bind.</summary>
    public static MissionEnded Of(int seed)
    {
        var file = new JsonObject
        {
            ["types"] = new JsonObject(
                Enumerable.Range(0, Types).Select(type => KeyValuePair.Create($"t{type}", TypeOf(type)))
            ),
            ["components"] = JsonSerializer.SerializeToNode(
                Enumerable
                    .Range(0, 2 * Pairs)
                    .Select(index => new
                    {
                        id = $"c{index}",
                        type = $"t{index % Types}",
                        age = ((index * 2_713) + (seed * 577)) % 8_000,
                    })
            ),
            ["structure"] = JsonSerializer.SerializeToNode(
                new
                {
                    series = Enumerable
                        .Range(0, Pairs)
                        .Select(pair => new { parallel = new[] { $"c{2 * pair}", $"c{(2 * pair) + 1}" } }),
                }
            ),
            ["mission"] = JsonNode.Parse("""{ "duration": 500 }"""),
            ["break"] = JsonNode.Parse("""{ "duration": 24, "crew": { "size": 2 } }"""),
            ["objective"] = seed % 2 == 0 ? "maxReliability" : "minCost",
            [seed % 2 == 0 ? "budget" : "minReliability"] = seed % 2 == 0 ? 700 : 0.96,
        };
        var problem = file.Deserialize<Problem>(ContractJson.Options)!;
        return new MissionEnded(Asset: "", DateTimeOffset.UnixEpoch, 1, "sample", "sample", 1, problem);
    }

    private static JsonNode? TypeOf(int type) =>
        JsonNode.Parse(
            $$"""
            {
              "lifetime": { "distribution": "weibull", "shape": {{2 + (type % 2)}}, "scale": 9000 },
              "covariates": [{ "sensor": "vibration", "coefficient": 0.5, "baseline": 2 }],
              "policy": { "threshold": 0.9 },
              "actions": [
                { "id": "repair", "on": "failed", "cost": 10, "duration": 1 },
                { "id": "service", "ageFactor": 0.4, "cost": {{23 + (7 * type)}}, "duration": 2 },
                { "id": "replace", "renews": true, "cost": {{191 - (23 * type)}}, "duration": 5 }
              ]
            }
            """
        );
}
