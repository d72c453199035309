using System.Text.Json.Nodes;
using SelMaint.Tests;

namespace SelMaint.Testing;

/// <summary>The four-pump design of <c>tests/cases/fleet/pumps</c>, and simulated histories for it.</summary>
public static class PumpStation
{
    private static readonly string[] Pumps = ["a", "b", "c", "d"];
    private static readonly string[] Actions = ["repair", "replace", "service", "overhaul"];

    public static JsonNode Design() => JsonNode.Parse(File.ReadAllText(Repository.Case("fleet/pumps/design.json")))!;

    /// <summary>Registers a new asset under a design of its own, which has the asset's id.</summary>
    public static async Task<Facts> RegisterAsync(Api api, JsonNode? design = null, string? asset = null)
    {
        asset ??= $"station-{Guid.NewGuid():N}";
        await api.PutAsync($"/v1/designs/{Uri.EscapeDataString(asset)}", design ?? Design());
        await api.PutAsync($"/v1/assets/{Uri.EscapeDataString(asset)}", new { design = asset });
        return new Facts(asset);
    }

    /// <summary>A history in order of time, about four facts an hour.</summary>
    /// <param name="withFaults">
    /// Adds conflicts, retractions, readings that go back, replaced meters and unknown components.
    /// </param>
    public static List<JsonObject> History(Facts facts, int seed, int hours, bool withFaults)
    {
        var random = new Random(seed);
        var history = new List<JsonObject>();
        var meter = 0.0;
        for (var hour = 1; hour <= hours; hour++)
        {
            if (withFaults && Chance(0.01))
            {
                history.Add(Facts.With(facts.MeterReplaced(hour, 3), "finalMeter", Chance(0.5) ? meter + 2 : null));
                meter = 3;
            }

            meter = Math.Round(meter + (Chance(0.1) ? 0 : 20 * random.NextDouble()), 1);
            var first = history.Count;
            if (Chance(0.8))
            {
                history.Add(facts.Meter(hour, withFaults && Chance(0.03) ? Math.Round(meter / 2, 1) : meter));
            }

            history.AddRange(
                Pumps
                    .Where(_ => Chance(0.7))
                    .Select(pump => Carrying(facts.Sensor(hour, pump, Math.Round(1 + (2.5 * random.NextDouble()), 2))))
            );
            history.AddRange(Pumps.Where(_ => Chance(0.01)).Select(pump => Carrying(facts.Failure(hour, pump))));
            history.AddRange(
                Pumps
                    .Where(_ => Chance(0.025))
                    .Select(pump => Carrying(facts.Maintenance(hour, pump, Actions[random.Next(Actions.Length)])))
            );
            if (Chance(0.03))
            {
                history.Add(facts.MissionEnded(hour, $"run-{hour}"));
            }

            history.AddRange(history[first..].Where(_ => withFaults && Chance(0.06)).Select(Corrupt));
        }

        return history;

        bool Chance(double probability) => random.NextDouble() < probability;

        JsonObject Carrying(JsonObject fact) => Chance(0.1) ? Facts.With(fact, "meter", meter) : fact;

        JsonObject Corrupt(JsonObject fact) =>
            random.Next(3) switch
            {
                0 => Facts.With(fact, "meter", Math.Round(meter + (4 * random.NextDouble()), 1) + 0.05),
                1 when fact["component"] is not null => Facts.With(fact, "component", "spare"),
                _ => Facts.Retraction(fact),
            };
    }
}
