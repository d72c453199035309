namespace SelMaint.Tables.Values;

/// <summary>
/// Gives the same string for text that was seen lately, since ids repeat row after row. Its size is fixed.
/// </summary>
internal sealed class TextPool
{
    private const int MaxPooledLength = 200;

    private readonly string?[] recent = new string[512];

    public string Get(ReadOnlySpan<char> text)
    {
        if (text.Length > MaxPooledLength)
        {
            return text.ToString();
        }

        ref var slot = ref recent[string.GetHashCode(text) & (recent.Length - 1)];
        return slot is not null && text.SequenceEqual(slot) ? slot : slot = text.ToString();
    }
}
