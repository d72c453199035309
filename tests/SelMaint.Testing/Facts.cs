using System.Globalization;
using System.Text.Json.Nodes;

namespace SelMaint.Testing;

/// <summary>Writes one asset's facts, with times given in hours since the start of 2020.</summary>
public sealed class Facts(string asset)
{
    public string Asset => asset;

    public static string TimeAt(double hour) =>
        new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc)
            .AddHours(hour)
            .ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static JsonObject Retraction(JsonObject fact) => With(fact, "retract", true);

    public static JsonObject With(JsonObject fact, string field, JsonNode? value)
    {
        var copy = fact.DeepClone().AsObject();
        copy[field] = value;
        return copy;
    }

    public JsonObject Meter(double hour, double meter) => Fact(hour, "meter", new() { ["meter"] = meter });

    public JsonObject MeterReplaced(double hour, double meter) =>
        Fact(hour, "meterReplaced", new() { ["meter"] = meter });

    public JsonObject Sensor(double hour, string component, double value, string sensor = "vibration") =>
        Fact(
            hour,
            "sensor",
            new()
            {
                ["component"] = component,
                ["sensor"] = sensor,
                ["value"] = value,
            }
        );

    public JsonObject Failure(double hour, string component) =>
        Fact(hour, "failure", new() { ["component"] = component });

    public JsonObject Maintenance(double hour, string component, string action) =>
        Fact(hour, "maintenance", new() { ["component"] = component, ["action"] = action });

    public JsonObject MissionEnded(double hour, string mission) =>
        Fact(hour, "missionEnded", new() { ["mission"] = mission });

    private JsonObject Fact(double hour, string kind, JsonObject fields)
    {
        fields["asset"] = asset;
        fields["time"] = TimeAt(hour);
        fields["kind"] = kind;
        return fields;
    }
}
