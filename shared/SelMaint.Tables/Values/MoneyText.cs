using System.Globalization;

namespace SelMaint.Tables.Values;

/// <summary>Parts an amount of money from the sign or the code of its currency: $1,200.50, 300 €, EUR 12.</summary>
internal static class MoneyText
{
    // As long as a code such as EUR, or a sign such as US$.
    private const int LongestCurrency = 3;

    /// <returns>
    /// The text as it is, if it has no currency. An accountant's (12) and -$12 are given as -12, and $ - as 0.
    /// </returns>
    public static ReadOnlySpan<char> Amount(ReadOnlySpan<char> text, out ReadOnlySpan<char> currency)
    {
        currency = [];
        if (text is ['(', .., ')'] or ['-', _, ..])
        {
            return $"-{Unsigned(text[0] == '(' ? text[1..^1] : text[1..], out currency)}";
        }

        return Unsigned(text, out currency) is var amount && amount is "-" && !currency.IsEmpty ? "0" : amount;
    }

    private static ReadOnlySpan<char> Unsigned(ReadOnlySpan<char> text, out ReadOnlySpan<char> currency)
    {
        var start = 0;
        while (start < text.Length && IsOfCurrency(text[start]))
        {
            start++;
        }

        var end = text.Length;
        while (start == 0 && end > 0 && IsOfCurrency(text[end - 1]))
        {
            end--;
        }

        currency = start > 0 ? text[..start] : text[end..];
        if (IsCurrency(currency))
        {
            return text[start..end].Trim();
        }

        currency = [];
        return text;
    }

    // A letter or two may be a multiple, as in 12k, so only capitals in threes count as a code.
    private static bool IsCurrency(ReadOnlySpan<char> text) =>
        text is [.., var last] and { Length: <= LongestCurrency }
        && (IsSign(last) || (text.Length == LongestCurrency && !text.ContainsAnyExceptInRange('A', 'Z')));

    private static bool IsOfCurrency(char letter) => char.IsAsciiLetterUpper(letter) || IsSign(letter);

    private static bool IsSign(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;
}
