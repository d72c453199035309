using SelMaint.Contracts.Api;
using SelMaint.Contracts.Input;

namespace SelMaint.Platform.Http;

public static class DecisionJson
{
    private const int MaxNoteLength = 2_000;

    public static Decision Parse(ArraySegment<byte> body) =>
        body.Count == 0 ? new() : JsonText.Read(body, input => new Decision(NoteIn(input.WithFields("note"))));

    public static string? NoteIn(JsonInput body) =>
        body.Optional("note") is not { } note ? null
        : note.Text() is { Length: <= MaxNoteLength } text ? text
        : throw note.Error($"must be at most {MaxNoteLength} characters long");
}
