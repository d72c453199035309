using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>The largest problem that is read. Within these limits no sum of costs or times overflows.</summary>
internal static class ProblemLimits
{
    public const int Components = 250_000;
    public const int ActionsPerType = 200;
    public const int CovariatesPerType = 1_000;
    public const int FactorsPerAction = 1_000;
    public const int Samples = 100_000;
    public const int Crew = 1_000_000;
    public const int AppearancesInStructure = 1_000_000;

    public static NumberRange Amount { get; } = new("from 0 to 1e18", value => value is >= 0 and <= 1e18);

    public static NumberRange Spread { get; } = new("from 1e-18 to 1e18", value => value is >= 1e-18 and <= 1e18);

    public static NumberRange Location { get; } = new("from -1e18 to 1e18", value => Math.Abs(value) <= 1e18);

    /// <summary>The items of a list, whose length is checked before any is read.</summary>
    public static IEnumerable<JsonInput> Items(this JsonInput list, int least, int most)
    {
        var items = list.Items();
        var count = list.Element.GetArrayLength();
        return count < least ? throw list.Error("must not be empty")
            : count > most ? throw list.Error($"may hold at most {most:N0} items, but has {count:N0}")
            : items;
    }
}
