using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Reads any fact from JSON, and explains any that is wrong. <see cref="PlainFactJson"/> is the quick way for most.
/// </summary>
public static class FactJson
{
    public static Fact Read(JsonInput input, TimeText times, FactReadOptions options)
    {
        input.WithFields(FactRules.Fields);
        var start = new Fact(
            input.Required("asset").Text(),
            TimeOf(input.Required("time"), times),
            input.Required("kind").Choice<FactKind>()
        );
        return Checked(Fill(start, input), input, options);
    }

    /// <summary>Adds every field but the asset, the time and the kind.</summary>
    public static Fact Fill(Fact start, JsonInput input) =>
        start with
        {
            Meter = input.Optional("meter")?.Number(NumberRange.Any),
            FinalMeter = input.Optional("finalMeter")?.Number(NumberRange.Any),
            Component = input.Optional("component")?.Text() ?? start.Component,
            Sensor = input.Optional("sensor")?.Text() ?? start.Sensor,
            Value = input.Optional("value")?.Number(NumberRange.Any),
            Action = input.Optional("action")?.Text(),
            Serial = input.Optional("serial")?.Text(),
            State = input.Optional("state") is { } state ? PartStateJson.Read(state) : null,
            Mission = input.Optional("mission")?.Text(),
            Next = input.Optional("next") is { } next ? NextMission.Read(next) : null,
            Retract = input.Optional("retract")?.Boolean() ?? false,
            Confirm = input.Optional("confirm")?.Boolean() ?? false,
        };

    public static Fact Checked(Fact fact, JsonInput input, FactReadOptions options) =>
        FactRules.FaultIn(fact, options) is var (field, cause)
            ? throw new InputException($"{input.Path}.{field}", cause)
            : fact;

    public static DateTimeOffset TimeOf(JsonInput input, TimeText times) =>
        times.Read(input.Kind == JsonValueKind.Number ? input.Element.GetRawText() : input.Text().Trim(), out var time)
            is { } fault
            ? throw input.Error(fault)
            : time;
}
