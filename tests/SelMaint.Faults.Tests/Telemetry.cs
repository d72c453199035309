namespace SelMaint.Faults.Tests;

/// <summary>Simulated facts of one four-pump station.</summary>
internal sealed class Telemetry(string asset, Random random, bool hasMeter)
{
    private static readonly string[] Pumps = ["a", "b", "c", "d"];

    private double meter;

    public string Asset => asset;

    public static JsonObject Retraction(JsonObject fact)
    {
        var copy = fact.DeepClone().AsObject();
        copy["retract"] = true;
        return copy;
    }

    /// <summary>A reading and a sample of each pump, so many times, the last one period before the end.</summary>
    public List<JsonObject> Reports(DateTimeOffset end, int count, TimeSpan period, double usage)
    {
        List<JsonObject> facts = [];
        foreach (var time in Enumerable.Range(0, count).Select(index => end - ((count - index) * period)))
        {
            meter = Math.Round(meter + (usage / count * (0.5 + random.NextDouble())), 1);
            facts.AddRange(hasMeter ? [Fact(time, "meter", new() { ["meter"] = meter })] : []);
            facts.AddRange(Pumps.Select(pump => Sample(time, pump, 1 + (2.5 * random.NextDouble()))));
        }

        return facts;
    }

    public string AnyPump() => Pumps[random.Next(Pumps.Length)];

    public JsonObject Sample(DateTimeOffset time, string pump, double value) =>
        Fact(
            time,
            "sensor",
            new()
            {
                ["component"] = pump,
                ["sensor"] = "vibration",
                ["value"] = Math.Round(value, 2),
            }
        );

    public JsonObject Failure(DateTimeOffset time) => Fact(time, "failure", new() { ["component"] = AnyPump() });

    public JsonObject Maintenance(DateTimeOffset time, string action) =>
        Fact(time, "maintenance", new() { ["component"] = AnyPump(), ["action"] = action });

    public JsonObject MissionEnded(DateTimeOffset time) =>
        Fact(time, "missionEnded", new() { ["mission"] = $"run-{time.DayOfYear}" });

    public JsonObject Retired(DateTimeOffset time) => Fact(time, "retired", []);

    private JsonObject Fact(DateTimeOffset time, string kind, JsonObject fields)
    {
        fields["asset"] = asset;
        fields["time"] = time;
        fields["kind"] = kind;
        return fields;
    }
}
