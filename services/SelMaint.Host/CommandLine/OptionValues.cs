using System.CommandLine;
using SelMaint.Contracts.Input;

namespace SelMaint.Host.CommandLine;

/// <summary>Reads a numeric option, which is null if it was not given, and refuses a value out of range.</summary>
internal static class OptionValues
{
    public static T? Within<T>(this ParseResult parsed, Option<T?> option, T least, T most)
        where T : struct, IComparable<T> =>
        parsed.GetValue(option) switch
        {
            { } value when value.CompareTo(least) < 0 || value.CompareTo(most) > 0 => throw new InputException(
                option.Name,
                $"must be from {least} to {most}, but is {value}"
            ),
            var value => value,
        };

    public static double? Within(this ParseResult parsed, Option<double?> option, NumberRange range) =>
        parsed.GetValue(option) switch
        {
            { } value when !double.IsFinite(value) || !range.Contains(value) => throw new InputException(
                option.Name,
                $"must be {range.Description}, but is {value}"
            ),
            var value => value,
        };
}
