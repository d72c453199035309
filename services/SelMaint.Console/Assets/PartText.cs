using SelMaint.Console.Widgets;
using SelMaint.Contracts.Api;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Problems;

namespace SelMaint.Console.Assets;

internal static class PartText
{
    public static string Of(ComponentStatus fitted) =>
        $"{fitted.Type}, cycle\u00A0{fitted.Cycle}" + (fitted.Serial is null ? "" : $", serial {fitted.Serial}");

    /// <param name="limits">Of its type, if they are known.</param>
    public static string Of(PartState state, string? unit, IReadOnlyList<HardLimit>? limits = null)
    {
        IEnumerable<string?> parts =
        [
            $"age {Format.Amount(state.Age ?? 0, unit)}",
            state.Cycle is { } cycle ? $"cycle {cycle}" : null,
            state.HazardFactor is { } factor and not 1 ? $"hazard factor {Format.Factor(factor)}" : null,
            .. state.Used?.Select(used => $"{Format.Amount(used.Value, UnitOf(used.Key))} of {used.Key} used") ?? [],
        ];
        return string.Join(", ", parts.OfType<string>());

        string? UnitOf(string id) =>
            limits?.FirstOrDefault(limit => limit.Id == id) switch
            {
                null => null,
                { Days: null } => unit,
                _ => "days",
            };
    }
}
