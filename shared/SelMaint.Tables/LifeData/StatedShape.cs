using System.Globalization;
using SelMaint.Contracts.Input;
using SelMaint.Reliability.Fitting;

namespace SelMaint.Tables.LifeData;

/// <summary>A Weibull shape as typed after its option.</summary>
public static class StatedShape
{
    public const string Option = "--shape";

    /// <summary>What to add to the refusal of lives among which nothing failed.</summary>
    public const string Remedy = $"; if the Weibull shape is known, {Option} NUMBER gives a lower bound on the life";

    /// <summary>Null if none was given.</summary>
    public static double? Parse(string? text) =>
        text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var shape)
        && shape is >= FitOptions.MinShape and <= FitOptions.MaxShape
            ? shape
        : throw new InputException(
            Option,
            FormattableString.Invariant($"must be a number from {FitOptions.MinShape} to {FitOptions.MaxShape}, ")
                + $"but is {Names.Quote(text)}"
        );
}
