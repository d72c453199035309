using System.Text.Json;
using SelMaint.Contracts.Facts;
using SelMaint.Contracts.Input;
using SelMaint.Tables.Files;

namespace SelMaint.Tables.Facts;

/// <summary>
/// JSON: the items of an array, or an object alone. Several of either may follow each other, as jq prints them.
/// </summary>
internal sealed class JsonRecords(ContentStream content, FactReadOptions options) : JsonFactSource(content, options)
{
    private JsonReaderState state = new(
        new JsonReaderOptions
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = JsonText.MaxDepth,
        }
    );

    private bool inArray;
    private long valuesEnded;
    private long itemsPassed;
    private bool isOnRecord;

    protected override string Place =>
        $"{(valuesEnded > 0 ? $"value {valuesEnded + 1}, " : "")}${(inArray ? $"[{itemsPassed}]" : "")}";

    public override bool MoveNext()
    {
        itemsPassed += isOnRecord && inArray ? 1 : 0;
        valuesEnded += isOnRecord && !inArray ? 1 : 0;
        try
        {
            isOnRecord = FindRecord();
            while (!isOnRecord && !IsAtEnd)
            {
                ReadMore();
                isOnRecord = FindRecord();
            }
        }
        catch (JsonException error)
        {
            throw JsonText.Explain(error);
        }

        return isOnRecord || (valuesEnded > 0 ? false : throw new InputException("line 1", "the input is empty"));
    }

    protected override Fact Read(JsonElement record) => Read(new JsonInput(record, name: Place));

    private bool FindRecord()
    {
        var window = Window;
        var reader = new Utf8JsonReader(window.Span, IsAtEnd, state);
        while (reader.Read())
        {
            var start = (int)reader.TokenStartIndex;
            var isBracket =
                reader is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray };
            if (!isBracket && !reader.TrySkip())
            {
                return false;
            }

            Window = window[(int)reader.BytesConsumed..];
            state = reader.CurrentState;
            if (!isBracket)
            {
                Record = window[start..(int)reader.BytesConsumed];
                return true;
            }

            inArray = !inArray;
            itemsPassed = 0;
            valuesEnded += inArray ? 0 : 1;
        }

        return false;
    }
}
