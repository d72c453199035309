using SelMaint.Contracts.Input;

namespace SelMaint.Planner.Decisions;

/// <summary>The body of an approval or a rejection, which may be left out.</summary>
/// <param name="Note">Why, in up to 2,000 characters.</param>
internal sealed record Decision(string? Note = null)
{
    private const int MaxNoteLength = 2_000;

    public static Decision Parse(ArraySegment<byte> body) =>
        body.Count == 0 ? new() : JsonText.Read(body, input => new Decision(NoteIn(input.WithFields("note"))));

    public static string? NoteIn(JsonInput body) =>
        body.Optional("note") is not { } note ? null
        : note.Text() is { Length: <= MaxNoteLength } text ? text
        : throw note.Error($"must be at most {MaxNoteLength} characters long");
}
