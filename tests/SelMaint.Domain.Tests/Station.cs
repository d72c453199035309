using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SelMaint.Contracts;
using SelMaint.Tests;

namespace SelMaint.Domain.Tests;

/// <summary>The station of <c>tests/cases/fleet/pumps</c>, two pairs of pumps, and its facts by the hour.</summary>
internal static class Station
{
    public const string AssetId = "station";

    public static readonly string[] Pumps = ["a", "b", "c", "d"];

    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly string DesignJson = File.ReadAllText(Repository.Case("fleet/pumps/design.json"));

    /// <param name="changes">Fields that replace those of the design.</param>
    /// <param name="pump">Fields that replace those of its one type.</param>
    public static Problem PumpDesign(string changes = "{}", string pump = "{}")
    {
        var design = JsonNode.Parse(DesignJson)!;
        Overlay(design["types"]!["pump"]!, pump);
        Overlay(design, changes);
        return Problem.Parse(Encoding.UTF8.GetBytes(design.ToJsonString()));
    }

    public static DateTimeOffset At(double hour) => Start.AddHours(hour);

    public static Fact Meter(double hour, double reading) => new(AssetId, At(hour), FactKind.Meter) { Meter = reading };

    public static Fact MeterReplaced(double hour, double first, double? final = null) =>
        new(AssetId, At(hour), FactKind.MeterReplaced) { Meter = first, FinalMeter = final };

    public static Fact Vibration(double hour, string pump, double value) =>
        new(AssetId, At(hour), FactKind.Sensor)
        {
            Component = pump,
            Sensor = "vibration",
            Value = value,
        };

    public static Fact Failure(double hour, string pump) =>
        new(AssetId, At(hour), FactKind.Failure) { Component = pump };

    /// <summary>Both pumps fail, the second after running rougher, so that the best plan repairs the first.</summary>
    public static Fact[] BothFail(double hour, string first, string second) =>
        [Vibration(hour, second, 2.1), Failure(hour, first), Failure(hour, second)];

    public static Fact Maintenance(double hour, string pump, string action) =>
        new(AssetId, At(hour), FactKind.Maintenance) { Component = pump, Action = action };

    public static Fact MissionEnds(double hour, string mission = "m") =>
        new(AssetId, At(hour), FactKind.MissionEnded) { Mission = mission };

    public static Fact Retired(double hour) => new(AssetId, At(hour), FactKind.Retired);

    public static Registration Since(double hour, params StartingState[] components) =>
        new("pumps", 0, components) { Since = At(hour) };

    public static Fact Confirmation(Fact fact) => fact with { Confirm = true };

    public static Fact Retraction(Fact fact) => fact with { Retract = true };

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, ContractJson.Options);

    /// <summary>The value as it would come back from a store or a bus.</summary>
    public static T ThroughJson<T>(T value) =>
        (T)JsonSerializer.Deserialize(Json<object>(value!), value!.GetType(), ContractJson.Options)!;

    /// <summary>Such as <c>replace a, service b</c>.</summary>
    public static string WorkOf(PlanResult plan) =>
        string.Join(", ", plan.Actions.Select(action => $"{action.Action} {action.Component}"));

    private static void Overlay(JsonNode target, string changes)
    {
        foreach (var (name, value) in JsonNode.Parse(changes)!.AsObject())
        {
            target[name] = value?.DeepClone();
        }
    }
}
