using System.Text;

namespace SelMaint.Tables.Values;

/// <summary>
/// Makes an id what it looks like. Web pages and word processors leave spaces that only a program can tell apart.
/// </summary>
internal static class IdText
{
    public static string Plain(string text) =>
        Ascii.IsValid(text) ? text : string.Concat(text.Where(letter => !HasNoWidth(letter)).Select(Spaced)).Trim();

    // Joiners stay, since they are part of the spelling in Persian and in Indic scripts.
    private static bool HasNoWidth(char letter) =>
        letter is '\u00AD' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF';

    private static char Spaced(char letter) =>
        letter is '\u00A0' or (>= '\u2000' and <= '\u200A') or '\u202F' or '\u205F' ? ' ' : letter;
}
