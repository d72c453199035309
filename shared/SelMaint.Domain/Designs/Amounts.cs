namespace SelMaint.Domain.Designs;

internal static class Amounts
{
    // Beyond this, digits in groups are no easier to read than an exponent.
    private const double LargestInFull = 1e12;

    public static string InWords(double amount) =>
        Math.Abs(amount) < LargestInFull ? $"{amount:#,0.##}" : $"{amount:G3}";
}
