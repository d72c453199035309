namespace SelMaint.EndToEnd.Tests.BothModes;

/// <summary>
/// A simulated fleet whose fans and belts wear faster than their design says. Both are truly Weibull 2.5, 600; an
/// overhaul leaves 0.4 of the age; and a fan's hazard is multiplied by exp(0.6 · (vibration − 2)). They are
/// registered used.
/// </summary>
internal static class SimulatedFans
{
    public const double Shape = 2.5;
    public const double Scale = 600;
    public const double AgeFactor = 0.4;
    public const double Coefficient = 0.6;

    private const double UsagePerReading = 100;
    private const string Actions = """
        [{"id":"repair","on":"failed","cost":1,"duration":1},{"id":"overhaul","ageFactor":0.1,"cost":2,"duration":1},
         {"id":"replace","renews":true,"cost":9,"duration":1}]
        """;

    public static JsonNode Design() =>
        JsonNode.Parse(
            $$$"""
            {"types":{
              "fan":{"lifetime":{"distribution":"weibull","shape":1.5,"scale":2000},"policy":{"threshold":0.5},
                     "actions":{{{Actions}}},
                     "covariates":[{"sensor":"vibration","coefficient":0.1,"baseline":2}]},
              "belt":{"lifetime":{"distribution":"weibull","shape":1.5,"scale":2000},"actions":{{{Actions}}}}},
             "components":[{"id":"fan","type":"fan"},{"id":"belt","type":"belt"}],"structure":{"series":["fan","belt"]},
             "mission":{"duration":100},"objective":"minCost"}
            """
        )!;

    /// <returns>The design's id, and how often fans failed.</returns>
    public static async Task<(string Design, int FanFailures)> LoadAsync(Api api, int assets, int readings)
    {
        var design = $"fans-{Guid.NewGuid():N}";
        var random = new Random(5);
        var history = new List<JsonObject>();
        await api.PutAsync($"/v1/designs/{design}", Design());
        for (var number = 0; number < assets; number++)
        {
            var facts = new Facts($"{design}-{number}");
            var age = 100.0 * number;
            await api.PutAsync(
                $"/v1/assets/{facts.Asset}",
                new
                {
                    design,
                    meter = 1000,
                    components = new[]
                    {
                        new
                        {
                            id = "fan",
                            age,
                            conditionFactor = 1.5,
                        },
                        new
                        {
                            id = "belt",
                            age,
                            conditionFactor = 1.5,
                        },
                    },
                }
            );
            history.AddRange([
                .. Life(facts, "fan", age, readings, random),
                .. Life(facts, "belt", age, readings, random),
            ]);
        }

        await api.PostFactsAsync(history);
        await api.SettleAsync();
        return (
            design,
            history.Count(fact => (string?)fact["kind"] == "failure" && (string?)fact["component"] == "fan")
        );
    }

    // The meter runs one unit an hour. Only the fan's samples and the failures carry readings, and a failure is
    // repaired at once.
    private static IEnumerable<JsonObject> Life(Facts facts, string component, double age, int readings, Random random)
    {
        var now = 0.0;
        var factor = 1.5;
        for (var reading = 1; reading <= readings; reading++)
        {
            var until = reading * UsagePerReading;
            while (Math.Ceiling(1000 * ToFailure()) / 1000 is var run && now + run < until - 0.01)
            {
                now += run;
                age += run;
                yield return Facts.With(facts.Failure(now, component), "meter", 1000 + now);
                yield return facts.Maintenance(now, component, "repair");
            }

            age = age + until - now;
            now = until;
            if (component == "fan")
            {
                var vibration = 0.5 + (3 * random.NextDouble());
                factor = Math.Exp(Coefficient * (vibration - 2));
                yield return Facts.With(facts.Sensor(now, component, vibration, "Vibration"), "meter", 1000 + now);
            }

            if (random.NextDouble() is < 0.22 and var draw)
            {
                age = draw < 0.07 ? 0 : AgeFactor * age;
                factor = 1;
                yield return facts.Maintenance(now, component, draw < 0.07 ? "replace" : "overhaul");
            }
        }

        double ToFailure() =>
            (Scale * Math.Pow(Math.Pow(age / Scale, Shape) - (Math.Log(1 - random.NextDouble()) / factor), 1 / Shape))
            - age;
    }
}
