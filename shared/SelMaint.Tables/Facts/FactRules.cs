using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Facts;

/// <summary>What makes a fact valid, whichever format it came in.</summary>
public static class FactRules
{
    public static readonly string[] Fields =
    [
        "asset",
        "time",
        "kind",
        "meter",
        "finalMeter",
        "component",
        "sensor",
        "value",
        "action",
        "mission",
        "next",
        "retract",
        "confirm",
        "serial",
        "state",
    ];

    /// <summary>The kinds as files spell them, indexed by <see cref="FactKind"/>.</summary>
    public static readonly string[] KindNames =
    [
        .. Enum.GetNames<FactKind>().Select(JsonNamingPolicy.CamelCase.ConvertName),
    ];

    // Enough for a clock that is set to the wrong zone; a mistyped year would outrank every later reading.
    private static readonly TimeSpan MaxTimeAhead = TimeSpan.FromDays(1);

    public static bool HasComponent(FactKind kind) =>
        kind is FactKind.Sensor or FactKind.Failure or FactKind.Maintenance;

    /// <summary>The first field that is wrong, and why; null for a valid fact. Numbers are finite already.</summary>
    public static (string Field, string Cause)? FaultIn(Fact fact, FactReadOptions options)
    {
        var kind = fact.Kind;
        return Id("asset", fact.Asset, isNeeded: true, isAllowed: true)
            ?? (fact.Time - options.Now > MaxTimeAhead ? ("time", InTheFuture(fact.Time)) : default((string, string)?))
            ?? Reading("meter", fact.Meter, isNeeded: kind is FactKind.Meter or FactKind.MeterReplaced, isAllowed: true)
            ?? Reading("finalMeter", fact.FinalMeter, isNeeded: false, isAllowed: kind is FactKind.MeterReplaced)
            ?? Id("component", fact.Component, kind is FactKind.Failure or FactKind.Maintenance, HasComponent(kind))
            ?? Id("sensor", fact.Sensor, kind is FactKind.Sensor, kind is FactKind.Sensor)
            ?? Presence("value", fact.Value is not null, kind is FactKind.Sensor, kind is FactKind.Sensor)
            ?? Id("action", fact.Action, kind is FactKind.Maintenance, kind is FactKind.Maintenance)
            ?? Id("mission", fact.Mission, kind is FactKind.MissionEnded, kind is FactKind.MissionEnded)
            ?? Presence("next", fact.Next is not null, isNeeded: false, isAllowed: kind is FactKind.MissionEnded)
            ?? (fact is { Serial: null, State: null, Confirm: false } ? null : FittedPart() ?? Confirmation(fact));

        (string, string)? FittedPart() =>
            Id("serial", fact.Serial, isNeeded: false, isAllowed: kind is FactKind.Maintenance)
            ?? Presence("state", fact.State is not null, isNeeded: false, isAllowed: kind is FactKind.Maintenance);

        (string, string)? Presence(string field, bool isGiven, bool isNeeded, bool isAllowed) =>
            (isGiven, isNeeded, isAllowed) switch
            {
                (false, true, _) => (field, $"is required in a {KindNames[(int)kind]} fact"),
                (true, _, false) => (field, $"does not belong in a {KindNames[(int)kind]} fact"),
                _ => null,
            };

        (string, string)? Reading(string field, double? value, bool isNeeded, bool isAllowed) =>
            Presence(field, value is not null, isNeeded, isAllowed)
            ?? (value < 0 ? (field, $"must be 0 or more, but is {value}") : null);

        (string, string)? Id(string field, string? id, bool isNeeded, bool isAllowed) =>
            Presence(field, id is not null, isNeeded, isAllowed)
            ?? id switch
            {
                null => null,
                _ when id.Contains(TextDecoding.Undecodable) => (field, TextDecoding.Remedy(options.Table)),
                _ => Names.FaultInId(id) is { } fault ? (field, fault) : null,
            };
    }

    private static (string, string)? Confirmation(Fact fact) =>
        fact switch
        {
            { Confirm: true, Retract: true } => ("confirm", "cannot be given with retract; choose one"),
            { Confirm: true, Meter: null, Value: null } => (
                "confirm",
                "vouches for a meter reading or a sample, and this fact has neither"
            ),
            _ => null,
        };

    private static string InTheFuture(DateTimeOffset time) =>
        $"{time:yyyy-MM-ddTHH:mm:ss}Z is more than a day in the future; check the date and the clock that gave it";
}
