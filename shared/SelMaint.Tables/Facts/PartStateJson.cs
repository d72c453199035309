using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;

namespace SelMaint.Tables.Facts;

/// <summary>Reads the state of a used part, in one form however it was written, so that copies are equal.</summary>
internal static class PartStateJson
{
    /// <summary>As many as a type may have.</summary>
    public const int MaxLimits = 100;

    public static readonly string[] Fields = ["age", "hazardFactor", "cycle", "used"];

    private static readonly PartState New = new();

    public static PartState? Read(JsonInput input)
    {
        input.WithFields(Fields);
        return UnlessEmpty(
            new PartState(
                input.Optional("age")?.Number(NumberRange.NotNegative),
                input.Optional("hazardFactor")?.Number(NumberRange.Positive),
                input.Optional("cycle")?.WholeNumber(1),
                input.Optional("used") is { } used ? ReadUsed(used) : null
            )
        );
    }

    public static PartState? UnlessEmpty(PartState state) => state == New ? null : state;

    public static SortedDictionary<string, double>? ReadUsed(JsonInput input)
    {
        var used = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var (limit, amount) in input.Entries())
        {
            used[limit] = amount.Number(NumberRange.NotNegative);
            if (used.Count > MaxLimits)
            {
                throw input.Error($"may name at most {MaxLimits} limits");
            }
        }

        return used.Count > 0 ? used : null;
    }
}
