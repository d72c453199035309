using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Path;
using SelMaint.Contracts.Input;
using SelMaint.Ingest.Feeds.Payloads;
using SelMaint.Tables.Facts;

namespace SelMaint.Ingest.Feeds.Mappings;

/// <summary>
/// A value in a message, which knows what it stands in. Each is made once, so that two paths that select it get the
/// same object, and so that an object is searched for its time once however many readings it holds.
/// </summary>
internal sealed class MessagePart
{
    // A path's match takes a few hundred bytes, however short the value is.
    private const int MaxValues = 100_000;

    private UsualFields? amongSensors;
    private UsualFields? besideOneValue;
    private Dictionary<string, MessagePart>? fields;
    private List<MessagePart>? items;
    private JsonNode? tree;

    public MessagePart(JsonInput record)
        : this(new JsonInput(record.Element, record.Path), null, null)
    {
        if (JsonMarshal.GetRawUtf8Value(Input.Element).Count((byte)',') >= MaxValues)
        {
            throw record.Error($"holds more than {MaxValues:N0} values; have the gateway send smaller batches");
        }
    }

    private MessagePart(JsonInput input, MessagePart? parent, string? name)
    {
        Input = input;
        Parent = parent;
        Name = name;
        Depth = parent?.Depth + 1 ?? 0;
    }

    public JsonInput Input { get; }

    public MessagePart? Parent { get; }

    /// <summary>Null for the root and for an item of a list.</summary>
    public string? Name { get; }

    public int Depth { get; }

    /// <summary>What it stands in, from the nearest outwards.</summary>
    public IEnumerable<MessagePart> Ancestors => Parent?.Ancestors.Prepend(Parent) ?? [];

    public MessagePart AncestorAt(int depth) => Depth <= depth ? this : Parent!.AncestorAt(depth);

    /// <summary>What the path selects, with this as its root.</summary>
    public List<MessagePart> Select(JsonPath path)
    {
        try
        {
            tree ??= Input.Kind switch
            {
                JsonValueKind.Object => JsonObject.Create(Input.Element),
                JsonValueKind.Array => JsonArray.Create(Input.Element),
                _ => throw Input.Error("must be an object"),
            };
            return [.. path.Evaluate(tree).Matches.Select(match => At(match.Location!))];
        }
        catch (ArgumentException)
        {
            throw Input.Error("has a field that stands twice");
        }
    }

    /// <param name="holdsSeveral">Whether its fields may be sensors.</param>
    public UsualFields Usual(bool holdsSeveral) =>
        holdsSeveral ? amongSensors ??= FindUsual(holdsSeveral) : besideOneValue ??= FindUsual(holdsSeveral);

    private UsualFields FindUsual(bool holdsSeveral) =>
        Input.Kind == JsonValueKind.Object
            ? new(
                ReadingTime.FieldIn(Input, holdsSeveral),
                ReadingQuality.FieldIn(Input, holdsSeveral),
                ReadingValue.UnitFieldIn(Input)
            )
            : new(null, null, null);

    private MessagePart At(JsonPath location) =>
        location.Segments.Aggregate(this, (part, segment) => part.Child(segment.Selectors[0]));

    private MessagePart Child(ISelector step)
    {
        if (step is IndexSelector { Index: var index })
        {
            items ??= [.. Input.Items().Select(item => new MessagePart(item, this, null))];
            return items[index < 0 ? items.Count + index : index];
        }

        fields ??= Input
            .Entries()
            .ToDictionary(field => field.Id, field => new MessagePart(field.Value, this, field.Id));
        return fields[((NameSelector)step).Name];
    }
}

/// <summary>The fields of an object that have the usual names for these.</summary>
internal sealed record UsualFields(JsonInput? Time, JsonInput? Quality, JsonInput? Unit);
