using System.Text;
using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Facts;

/// <summary>
/// JSON Lines: a fact on each line. Blank lines, comment lines and a comma after a fact are passed over.
/// </summary>
internal sealed class JsonLineRecords(ContentStream content, FactReadOptions options) : JsonFactSource(content, options)
{
    private long line;
    private bool hasFacts;

    protected override string Place => $"line {line}";

    public override bool MoveNext()
    {
        while (NextLine())
        {
            if (!Record.IsEmpty && !Record.Span.StartsWith("//"u8) && !Record.Span.StartsWith("```"u8))
            {
                hasFacts = true;
                return true;
            }
        }

        return hasFacts ? false : throw new InputException("line 1", "the input is empty");
    }

    protected override Fact Read(JsonElement record)
    {
        try
        {
            return record.ValueKind == JsonValueKind.Array
                ? throw new InputException(
                    "$",
                    "is a list, but JSON Lines has one fact a line; send a list as application/json"
                )
                : Read(new JsonInput(record));
        }
        catch (InputException error)
        {
            throw error.Within(Place);
        }
    }

    private bool NextLine()
    {
        line++;
        var end = Window.Span.IndexOfAny("\r\n"u8);

        // One byte past the line's end is needed to tell CR from CR LF.
        while (!IsAtEnd && (end < 0 || end == Window.Length - 1))
        {
            ReadMore();
            end = Window.Span.IndexOfAny("\r\n"u8);
        }

        if (Window.IsEmpty)
        {
            return false;
        }

        var text = end < 0 ? Window : Window[..end];
        Window = Window[
            Math.Min(Window.Length, text.Length + (Window.Span[text.Length..].StartsWith("\r\n"u8) ? 2 : 1))..
        ];

        // Files that were joined end to end keep their byte-order marks.
        Record = text[(text.Span.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0)..]
            .TrimEnd(" \t,"u8);
        return true;
    }
}
