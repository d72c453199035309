using SelMaint.Console.Assets;
using SelMaint.Console.Widgets;
using SelMaint.Contracts.Facts;

namespace SelMaint.Console.Recording;

internal static class FactText
{
    public static IReadOnlyList<(FactKind Kind, string Words)> Kinds { get; } =
    [
        (FactKind.Failure, "A failure"),
        (FactKind.Maintenance, "Work done"),
        (FactKind.MissionEnded, "A mission's end"),
        (FactKind.Meter, "A meter reading"),
        (FactKind.Sensor, "A sensor's sample"),
        (FactKind.MeterReplaced, "A new meter"),
        (FactKind.Retired, "A retirement"),
    ];

    /// <param name="unit">Of the asset's usage.</param>
    public static string Of(Fact fact, string? unit = null)
    {
        var carriesReading = fact.Meter is not null && fact.Kind is not (FactKind.Meter or FactKind.MeterReplaced);
        IEnumerable<string?> parts =
        [
            fact.Kind switch
            {
                FactKind.Meter => $"Meter at {Exactly(fact.Meter, unit)}",
                FactKind.MeterReplaced => $"New meter at {Exactly(fact.Meter, unit)}",
                FactKind.Sensor => $"{fact.Sensor} of {fact.Component ?? "the asset"} at {Exactly(fact.Value, null)}",
                FactKind.Failure => $"Failure of {fact.Component}",
                FactKind.Maintenance => $"{fact.Action} of {fact.Component}",
                FactKind.MissionEnded => $"End of {fact.Mission}",
                _ => Format.Words(fact.Kind),
            },
            fact.FinalMeter is null ? null : $"the old one at {Exactly(fact.FinalMeter, unit)}",
            fact.Serial is null ? null : $"serial {fact.Serial}",
            fact.State is null ? null : $"a used part ({PartText.Of(fact.State, unit)})",
            carriesReading ? $"meter at {Exactly(fact.Meter, unit)}" : null,
        ];
        var lead =
            fact.Retract ? "Retraction of: "
            : fact.Confirm ? "Confirmation of: "
            : "";
        return lead + string.Join(", ", parts.OfType<string>());
    }

    /// <summary>A sentence on what was sent to correct, retract or confirm.</summary>
    public static string OfAmendment(IReadOnlyList<Fact> sent, string? unit = null)
    {
        var bare = sent.Select(fact => Of(fact with { Retract = false, Confirm = false }, unit)).ToList();
        return sent switch
        {
            [{ Retract: true }, { Retract: false } right] =>
                $"Corrected: {bare[0]} is now {bare[1]}, on {Format.Time(right.Time)}.",
            [{ Confirm: true }] => $"Confirmed: {bare[0]}.",
            _ => $"Retracted: {string.Join("; ", bare)}.",
        };
    }

    // Not rounded, since two facts in conflict may differ in the last digit.
    private static string Exactly(double? value, string? unit) =>
        value switch
        {
            >= 1e15 => Format.Amount(value, unit),
            <= -1e15 => "below minus a trillion",
            _ => Format.WithUnit($"{value}", unit),
        };
}
