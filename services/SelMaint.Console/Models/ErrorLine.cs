using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SelMaint.Contracts.Input;

namespace SelMaint.Console.Models;

/// <summary>Finds the line of a JSON text that an error's place names.</summary>
internal static partial class ErrorLine
{
    /// <returns>
    /// Counted from 1. For a field that is missing, the line of the nearest thing around it that is there.
    /// </returns>
    public static int Of(string place, string text)
    {
        if (LineNumber().Match(place) is { Success: true } stated)
        {
            return int.Parse(stated.Groups[1].ValueSpan, provider: null);
        }

        var bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = JsonText.MaxDepth,
            }
        );
        var start = 0L;
        try
        {
            reader.Read();
            start = reader.TokenStartIndex;
            Descend(ref reader, "$", place, ref start);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The nearest place found so far will do.
        }

        return bytes.AsSpan(0, (int)start).Count((byte)'\n') + 1;
    }

    private static void Descend(ref Utf8JsonReader reader, string here, string place, ref long start)
    {
        var isContainer = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
        for (
            var index = 0;
            isContainer && reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray);
            index++
        )
        {
            var at = reader.TokenStartIndex;
            var name = reader.TokenType == JsonTokenType.PropertyName ? reader.GetString() : null;
            if (name is not null)
            {
                reader.Read();
            }

            var path = name is null ? $"{here}[{index}]" : JsonInput.PathOfField(here, name);
            if (place.StartsWith(path, StringComparison.Ordinal) && place[path.Length..] is "" or ['.' or '[', ..])
            {
                start = at;
                Descend(ref reader, path, place, ref start);
                return;
            }

            reader.Skip();
        }
    }

    [GeneratedRegex(@"^line (\d{1,9})")]
    private static partial Regex LineNumber();
}
