using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>
/// What a mapping gives for one field of each reading in a record. As far as the field's path and the value's begin
/// alike, they must take the same way: <c>$.updates[*].timestamp</c> is that of the update that holds the value.
/// </summary>
internal sealed class MappedField
{
    private readonly string field;
    private readonly string? setting;
    private readonly int sharedSteps;
    private readonly ILookup<MessagePart, MessagePart>? matches;

    /// <param name="setting">A path, a constant, empty for none, or null if the mapping does not say.</param>
    public MappedField(string field, string? setting, Layout layout, MessagePart record)
    {
        this.field = field;
        this.setting = setting;
        if (layout.PathOf(setting) is { } path)
        {
            GivesName = path.GivesName;
            sharedSteps = path.StepsSharedWith(layout.Value);
            matches = record
                .Select(path.Query)
                .Where(match => GivesName || match.Input.Kind != JsonValueKind.Null)
                .ToLookup(match => match.AncestorAt(sharedSteps));
        }
    }

    public bool GivesName { get; }

    public bool IsUnstated => setting is null;

    public JsonInput? InputFor(MessagePart value) =>
        PartFor(value) switch
        {
            null => null,
            var part when GivesName => new JsonInput(JsonSerializer.SerializeToElement(part.Name), part.Input.Path),
            var part => part.Input,
        };

    public string? TextFor(MessagePart value)
    {
        if (matches is null)
        {
            return setting is "" ? null : setting;
        }

        return PartFor(value) switch
        {
            null => null,
            var part when GivesName => part.Name ?? throw part.Input.Error($"has no name to serve as the {field}"),
            { Input: { Kind: JsonValueKind.Number } number } => number.Element.GetRawText(),
            var part => part.Input.Text(),
        };
    }

    /// <summary>Whether the value is this field itself, which a wildcard selected with the readings.</summary>
    public bool Is(MessagePart value) => !GivesName && matches?[value.AncestorAt(sharedSteps)].Contains(value) == true;

    private MessagePart? PartFor(MessagePart value) =>
        matches?[value.AncestorAt(sharedSteps)].Take(2).ToList() switch
        {
            null or [] => null,
            [var only] => only,
            _ => throw value.Input.Error(
                $"has several values for its {field} at {setting}; begin that path as the value's path begins"
            ),
        };
}
