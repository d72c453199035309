using System.Runtime.CompilerServices;

namespace SelMaint.Reliability.Numerics;

/// <summary>Checks on arguments. Each rejects NaN, and names the value and its range.</summary>
internal static class Guard
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Outside(name, value, "finite");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < double.PositiveInfinity ? value : throw Outside(name, value, "finite and more than 0");

    /// <summary>Allows infinity.</summary>
    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 ? value : throw Outside(name, value, "0 or more");

    public static double ZeroToOne(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw Outside(name, value, "from 0 to 1");

    public static ArgumentOutOfRangeException Outside(string name, double value, string range) =>
        new(name, value, $"{name} must be {range}.");
}
