using System.Buffers;
using System.Globalization;

namespace SelMaint.Tables.Values;

/// <summary>
/// Reads a number under a given decimal mark. Separators of thousands count only where they part whole groups of
/// digits.
/// </summary>
internal static class NumberText
{
    private const int MaxLength = 400;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> Spacers = SearchValues.Create(" \u00A0\u202F\u2009'’");
    private static readonly string[] Missing = ["NA", "N/A", "#N/A", "null", "-", "–", "—"];

    public static bool IsNumber(ReadOnlySpan<char> text) => TryRead(text, '.', out _) || TryRead(text, ',', out _);

    /// <summary>Whether the cell is empty, or says that it has no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 4 || char.IsAsciiDigit(text[^1]))
        {
            return text.IsEmpty;
        }

        foreach (var word in Missing)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The decimal mark that the number proves, as 12,5 and 1.234.567 prove a comma; null for 12, 1.234 and words.
    /// </summary>
    public static char? MarkProvedBy(ReadOnlySpan<char> text) =>
        (TryRead(text, '.', out _), TryRead(text, ',', out _)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Reads a finite number.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        if (TryReadShort(text, decimalMark, out value))
        {
            return true;
        }

        var isRead =
            (
                (decimalMark == '.' || !text.Contains('.'))
                && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value)
            ) || TryReadLocal(text, decimalMark, out value);

        // Adding 0 turns -0 into 0.
        value += 0;
        return isRead && double.IsFinite(value);
    }

    // The quick way for most numbers. Up to 15 digits and their power of ten are both exact as doubles, so one division
    // rounds correctly.
    private static bool TryReadShort(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 15)
        {
            return false;
        }

        long digits = 0,
            scale = 0;
        for (var index = 0; index < text.Length; index++)
        {
            var digit = (uint)(text[index] - '0');
            if (digit <= 9)
            {
                digits = (10 * digits) + digit;
                scale *= 10;
            }
            else if (text[index] == decimalMark && scale == 0 && index > 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = scale == 0 ? digits : (double)digits / scale;
        return true;
    }

    private static bool TryReadLocal(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        if (text.Length > MaxLength)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        var digits = 0;
        var isGrouped = false;
        var inWholePart = true;
        foreach (var typed in text)
        {
            var letter = typed switch
            {
                >= '！' and <= '～' => (char)(typed - '！' + '!'),
                '−' => '-',
                _ => typed,
            };
            if (letter != decimalMark && (letter is '.' or ',' || Spacers.Contains(letter)))
            {
                // Groups before the last may have two digits, as in India's 12,34,567.
                var isGroup = isGrouped ? digits is 2 or 3 : digits is >= 1 and <= 3 && plain[length - digits] != '0';
                if (!inWholePart || !isGroup)
                {
                    return false;
                }

                digits = 0;
                isGrouped = true;
                continue;
            }

            inWholePart &= char.IsAsciiDigit(letter) || (length == 0 && letter is '+' or '-');
            digits += inWholePart && char.IsAsciiDigit(letter) ? 1 : 0;
            plain[length++] = letter == decimalMark ? '.' : letter;
        }

        return (!isGrouped || digits == 3)
            && double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value);
    }
}
