using SelMaint.Console.Widgets;
using SelMaint.Contracts.Facts;

namespace SelMaint.Console.Recording;

internal static class FactText
{
    // Values are not rounded, since two facts in conflict may differ in the last digit.
    public static string Of(Fact fact) =>
        (fact.Retract ? "Retraction of: " : "")
        + fact.Kind switch
        {
            FactKind.Meter => $"Meter at {fact.Meter}",
            FactKind.MeterReplaced => $"New meter at {fact.Meter}",
            FactKind.Sensor => $"{fact.Sensor} of {fact.Component} at {fact.Value}",
            FactKind.Failure => $"Failure of {fact.Component}",
            FactKind.Maintenance => $"{fact.Action} of {fact.Component}",
            FactKind.MissionEnded => $"End of {fact.Mission}",
            _ => Format.Words(fact.Kind),
        }
        + (
            fact is { Meter: { } meter, Kind: not (FactKind.Meter or FactKind.MeterReplaced) }
                ? $", meter at {meter}"
                : ""
        );
}
