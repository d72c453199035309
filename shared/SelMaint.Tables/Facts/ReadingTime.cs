using System.Globalization;
using System.Text.Json;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Values;

namespace SelMaint.Tables.Facts;

/// <summary>
/// Finds the time that a gateway gave a reading. To date a reading at its arrival when it has a time of its own would
/// be a silent fault, so what only looks like a time is refused.
/// </summary>
public static class ReadingTime
{
    // The moment of measuring comes before that of sending.
    private static readonly string[] FieldNames =
    [
        "sourceTimestamp",
        "time",
        "timestamp",
        "ts",
        "datetime",
        "@timestamp",
        "_time",
    ];

    // A larger number is a counter more likely than a time, and a smaller one lies before 2014.
    private const decimal EarliestSeconds = 1.4e9m;
    private const decimal LatestSeconds = 2.2e9m;

    /// <summary>The field of the object that holds its time under a usual name, in any letter case.</summary>
    /// <param name="holdsSeveral">Whether its fields are sensors, so that <c>t</c> may be a temperature.</param>
    public static JsonInput? FieldIn(JsonInput owner, bool holdsSeveral = false) =>
        owner.FirstNamed(FieldNames)
        ?? (owner.Optional("t") is { } brief && (!holdsSeveral || Resembles(brief)) ? brief : null);

    /// <summary>A date and time as text, or a count of seconds, ms, µs or ns since 1970.</summary>
    public static DateTimeOffset Read(JsonInput field, TimeText times) =>
        CountIn(field) is { } count and >= 1e15m && SecondsIn(count) is { } seconds
            ? DateTimeOffset.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : FactJson.TimeOf(field, times);

    /// <summary>For a reading in which no time was found. Lists are not searched.</summary>
    /// <param name="readings">The paths of values that are known to be no time.</param>
    /// <exception cref="InputException">Something in it looks like a time.</exception>
    public static void RequireNoneIn(JsonInput input, params string?[] readings)
    {
        var parts = input.Kind switch
        {
            JsonValueKind.Object => input.Entries().Where(field => !IsId(field.Id)).Select(field => field.Value),
            _ when Resembles(input) && !readings.Contains(input.Path) => throw input.Error(
                "looks like the reading's time; call it time, or give its path as the time in a feed's mapping "
                    + "(an empty one, if it is no time)"
            ),
            _ => [],
        };
        foreach (var part in parts)
        {
            RequireNoneIn(part, readings);
        }
    }

    /// <summary>The field that has the earliest of these names, in any letter case, and is not null.</summary>
    internal static JsonInput? FirstNamed(this JsonInput owner, string[] names)
    {
        JsonInput? found = null;
        var rank = names.Length;
        foreach (var (id, value) in owner.Entries())
        {
            var index = Array.FindIndex(names, name => name.Equals(id, StringComparison.OrdinalIgnoreCase));
            if (index >= 0 && index < rank && value.Kind != JsonValueKind.Null)
            {
                found = value;
                rank = index;
            }
        }

        return found;
    }

    // A random id may happen to be a number of the right size.
    private static bool IsId(string field) => field.EndsWith("id", StringComparison.OrdinalIgnoreCase);

    private static bool Resembles(JsonInput value) =>
        CountIn(value) is { } count
            ? SecondsIn(count) is not null
            : value.Kind == JsonValueKind.String && IsDate(value.Text());

    // A version such as 1.2.10 could be read as a date too.
    private static bool IsDate(string text) => text.Length >= "1/2/2026".Length && TimeText.IsDate(text);

    private static decimal? CountIn(JsonInput value) =>
        value.Kind is JsonValueKind.Number or JsonValueKind.String
        && decimal.TryParse(value.Element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var count)
            ? count
            : null;

    private static decimal? SecondsIn(decimal count)
    {
        for (var perSecond = 1m; perSecond <= 1e9m; perSecond *= 1_000)
        {
            if (count / perSecond is >= EarliestSeconds and < LatestSeconds and var seconds)
            {
                return seconds;
            }
        }

        return null;
    }
}
