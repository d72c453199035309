using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Tables.Values;

namespace SelMaint.Ingest.Reading;

/// <summary>Reads any fact from JSON, and explains any that is wrong. <see cref="PlainFactJson"/> is the quick way for most.</summary>
internal static class FactJson
{
    public static Fact Read(JsonInput input, TimeText times, FactReadOptions options)
    {
        input.WithFields(FactRules.Fields);
        var fact = new Fact(input.Required("asset").Text(), TimeOf(input.Required("time"), times), input.Required("kind").Choice<FactKind>())
        {
            Meter = input.Optional("meter")?.Number(NumberRange.Any),
            FinalMeter = input.Optional("finalMeter")?.Number(NumberRange.Any),
            Component = input.Optional("component")?.Text(),
            Sensor = input.Optional("sensor")?.Text(),
            Value = input.Optional("value")?.Number(NumberRange.Any),
            Action = input.Optional("action")?.Text(),
            Mission = input.Optional("mission")?.Text(),
            Next = input.Optional("next") is { } next ? NextMission.Read(next) : null,
            Retract = input.Optional("retract")?.Boolean() ?? false,
        };
        return FactRules.FaultIn(fact, options) is var (field, cause) ? throw new InputException($"{input.Path}.{field}", cause) : fact;
    }

    private static DateTimeOffset TimeOf(JsonInput input, TimeText times) =>
        times.Read(input.Kind == JsonValueKind.Number ? input.Element.GetRawText() : input.Text().Trim(), out var time) is { } fault
            ? throw input.Error(fault)
            : time;
}
