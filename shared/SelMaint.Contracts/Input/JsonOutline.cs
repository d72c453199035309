using System.Buffers;
using System.Text.Json;

namespace SelMaint.Contracts.Input;

/// <summary>
/// Lets long JSON be read an item at a time. A parsed document takes up to twenty times the memory of its text before
/// any limit can be checked. So one pass checks the syntax and notes only where the long lists and objects end, and how
/// many items they have. What is in them is parsed when a reader comes to it, and a refusal leaves the rest unparsed.
/// </summary>
internal sealed class JsonOutline
{
    // Short enough to parse or pass over in microseconds, and long enough to keep the notes few.
    public const int LongFromBytes = 16 * 1024;

    private static readonly SearchValues<byte> Separators = SearchValues.Create(" \t\r\n,:"u8);

    private readonly ReadOnlyMemory<byte> text;
    private readonly Dictionary<int, (int End, int Count)> longByStart = [];

    /// <exception cref="JsonException">The text is not JSON.</exception>
    public JsonOutline(ReadOnlyMemory<byte> utf8, bool allowsSeveralValues, int longFromBytes = LongFromBytes)
    {
        text = utf8;
        var reader = new Utf8JsonReader(
            utf8.Span,
            JsonText.LenientReading with
            {
                AllowMultipleValues = allowsSeveralValues,
            }
        );
        Span<(int Start, int Count)> open = stackalloc (int, int)[JsonText.MaxDepth + 2];
        while (reader.Read())
        {
            var depth = reader.CurrentDepth;
            if (reader.TokenType is JsonTokenType.EndArray or JsonTokenType.EndObject)
            {
                var (start, count) = open[depth + 1];
                if (reader.BytesConsumed - start >= longFromBytes)
                {
                    longByStart[start] = ((int)reader.BytesConsumed, count);
                }
            }
            else
            {
                open[depth].Count++;
                open[depth + 1] = ((int)reader.TokenStartIndex, 0);
            }
        }

        ValueCount = open[0].Count;
    }

    public int ValueCount { get; }

    /// <summary>The values that stand in no list or object.</summary>
    public IEnumerable<Part> Values => PartsFrom(0, ValueCount);

    private IEnumerable<Part> PartsFrom(int position, int count)
    {
        for (var index = 0; index < count; index++)
        {
            var start = AfterSeparators(position);
            position = longByStart.TryGetValue(start, out var noted) ? noted.End : EndOfShort(start);
            yield return new Part(this, start, position);
        }
    }

    private int EndOfShort(int start)
    {
        var reader = new Utf8JsonReader(text.Span[start..], JsonText.LenientReading);
        reader.Read();
        reader.Skip();
        return start + (int)reader.BytesConsumed;
    }

    // The syntax has been checked, so a slash starts a whole comment, and a value follows.
    private int AfterSeparators(int position)
    {
        var rest = text.Span[position..];
        while ((rest = rest[rest.IndexOfAnyExcept(Separators)..]) is [(byte)'/', var second, .. var comment])
        {
            rest = second == '*' ? comment[(comment.IndexOf("*/"u8) + 2)..] : comment[comment.IndexOfAny("\r\n"u8)..];
        }

        return text.Length - rest.Length;
    }

    /// <summary>A value, or the name of a field.</summary>
    internal readonly record struct Part(JsonOutline Outline, int Start, int End)
    {
        /// <summary>Whether it is a list or an object that is better read by its <see cref="Children"/>.</summary>
        public bool IsLong => Outline.longByStart.ContainsKey(Start);

        public bool IsList => Text[0] == '[';

        public int ChildCount => Outline.longByStart[Start].Count;

        /// <summary>A list's items, or an object's names and values in turn.</summary>
        public IEnumerable<Part> Children => Outline.PartsFrom(Start + 1, ChildCount);

        private ReadOnlySpan<byte> Text => Outline.text.Span[Start..End];

        public IEnumerable<(Part Name, Part Value)> Fields()
        {
            using var children = Children.GetEnumerator();
            while (children.MoveNext() && children.Current is var name && children.MoveNext())
            {
                yield return (name, children.Current);
            }
        }

        public bool IsText(string expected)
        {
            var reader = new Utf8JsonReader(Text);
            return reader.Read() && reader.ValueTextEquals(expected);
        }

        /// <exception cref="InvalidOperationException">It holds half a character.</exception>
        public string AsText()
        {
            var reader = new Utf8JsonReader(Text);
            reader.Read();
            return reader.GetString()!;
        }

        public JsonElement Parse() => JsonElement.Parse(Text, JsonText.Lenient);
    }
}
