using System.Text.Json;

namespace SelMaint.Contracts.Input;

/// <summary>
/// A value in a user's JSON that knows its own path, so that every refusal names the place and the cause.
/// </summary>
public sealed class JsonInput
{
    private readonly JsonElement element;

    // Stands in for the element of a long list or object.
    private readonly JsonOutline.Part? unparsed;
    private readonly JsonInput? parent;
    private readonly string? name;
    private readonly int index;

    /// <param name="name">What the paths start with, in place of <c>$</c>.</param>
    public JsonInput(JsonElement element, string? name = null)
        : this(element, null, name, 0) { }

    internal JsonInput(JsonOutline.Part part, JsonInput? parent = null, string? name = null, int index = 0)
        : this(part.IsLong ? default : part.Parse(), parent, name, index) => unparsed = part.IsLong ? part : null;

    private JsonInput(JsonElement element, JsonInput? parent, string? name, int index)
    {
        this.element = element;
        this.parent = parent;
        this.name = name;
        this.index = index;
    }

    /// <summary>The whole value. For a long list or object this parses all of it, each time.</summary>
    public JsonElement Element => unparsed?.Parse() ?? element;

    public JsonValueKind Kind =>
        unparsed switch
        {
            null => element.ValueKind,
            { IsList: true } => JsonValueKind.Array,
            _ => JsonValueKind.Object,
        };

    /// <summary>Where the value stands, such as <c>$.components[2].age</c>.</summary>
    public string Path =>
        (parent, name) switch
        {
            (null, _) => name ?? "$",
            (_, null) => $"{parent.Path}[{index}]",
            _ => PathOfField(parent.Path, name),
        };

    /// <summary>The path that errors give to a field of the object at <paramref name="parent"/>.</summary>
    public static string PathOfField(string parent, string field) =>
        field.Length is > 0 and <= Names.MaxIdLength && field.All(char.IsAsciiLetterOrDigit)
            ? $"{parent}.{field}"
            : $"{parent}[{Names.Quote(field)}]";

    /// <summary>A refusal of this value, for the caller to throw.</summary>
    public InputException Error(string cause) => new(Path, cause);

    /// <summary>Requires an object that has no field but these, and none of them twice.</summary>
    /// <param name="known">At most 64 names.</param>
    public JsonInput WithFields(params ReadOnlySpan<string> known)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(known.Length, 64, nameof(known));
        Require(JsonValueKind.Object, "an object");
        var seen = 0UL;
        foreach (var field in FieldNames())
        {
            var position = known.IndexOf(field);
            if (position < 0)
            {
                // Editors use $schema to find a file's schema.
                if (parent is null && field == "$schema")
                {
                    continue;
                }

                throw Child(default, field).Error(Names.Unknown("field", field, known.ToArray()));
            }

            if ((seen & (1UL << position)) != 0)
            {
                throw Child(default, field).Error("stands twice");
            }

            seen |= 1UL << position;
        }

        return this;
    }

    /// <summary>The field, or null if it is absent or null.</summary>
    public JsonInput? Optional(string field)
    {
        Require(JsonValueKind.Object, "an object");
        if (unparsed is { } part)
        {
            // Of a field that stands twice the last counts, as in a parsed object.
            var last = part.Fields().LastOrDefault(each => each.Name.IsText(field));
            return last != default && new JsonInput(last.Value, this, field) is { Kind: not JsonValueKind.Null } child
                ? child
                : null;
        }

        return element.TryGetProperty(field, out var value) && value.ValueKind != JsonValueKind.Null
            ? Child(value, field)
            : null;
    }

    public JsonInput Required(string field) => Optional(field) ?? throw Child(default, field).Error("is required");

    public IEnumerable<JsonInput> Items()
    {
        Require(JsonValueKind.Array, "a list");
        return unparsed?.Children.Select((item, position) => new JsonInput(item, this, null, position))
            ?? element.EnumerateArray().Select((item, position) => new JsonInput(item, this, null, position));
    }

    /// <summary>The items of a list, whose length is checked before any is read.</summary>
    public IEnumerable<JsonInput> Items(int least, int most)
    {
        var items = Items();
        var count = unparsed?.ChildCount ?? element.GetArrayLength();
        if (count < least)
        {
            throw Error(count == 0 ? "must not be empty" : $"must hold at least {least:N0} items, but has {count:N0}");
        }

        return count <= most ? items : throw Error($"may hold at most {most:N0} items, but has {count:N0}");
    }

    /// <summary>The entries of an object whose keys are ids.</summary>
    public IEnumerable<(string Id, JsonInput Value)> Entries()
    {
        Require(JsonValueKind.Object, "an object");
        var seen = new HashSet<string>();
        var values = unparsed?.Fields().Select(field => new JsonInput(field.Value, this, NameOf(field.Name)))
            ?? element.EnumerateObject().Select(property => Child(property.Value, NameOf(property)));
        foreach (var value in values)
        {
            var id = value.name!;
            if (Names.FaultInId(id) is { } fault)
            {
                throw value.Error($"the id {fault}");
            }

            yield return seen.Add(id) ? (id, value) : throw value.Error("stands twice");
        }
    }

    public double Number(NumberRange range)
    {
        Require(JsonValueKind.Number, "a number");
        if (!element.TryGetDouble(out var value) || !double.IsFinite(value))
        {
            throw Error($"must be a finite number, but is {Description}");
        }

        // Adding 0 turns -0 into 0, so that equal numbers are also written alike.
        return range.Contains(value) ? value + 0 : throw Error($"must be {range.Description}, but is {Description}");
    }

    public int WholeNumber(int min, int max = int.MaxValue)
    {
        var value = Number(NumberRange.Any);
        return double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Error($"must be a whole number from {min} to {max}, but is {Description}");
    }

    public bool Boolean() =>
        Kind is JsonValueKind.True or JsonValueKind.False
            ? element.GetBoolean()
            : throw Error($"must be true or false, but is {Description}");

    public string Text()
    {
        Require(JsonValueKind.String, "text in quotes");
        try
        {
            return element.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("holds a \\u escape that is only half a character");
        }
    }

    /// <summary>Text that <see cref="Names.FaultInId"/> accepts.</summary>
    public string Id()
    {
        var id = Text();
        return Names.FaultInId(id) is { } fault ? throw Error(fault) : id;
    }

    /// <summary>The member of <typeparamref name="TEnum"/> with this camelCase name.</summary>
    public TEnum Choice<TEnum>()
        where TEnum : struct, Enum
    {
        var text = Text();
        var position = Array.IndexOf(EnumNames<TEnum>.CamelCase, text);
        return position >= 0
            ? EnumNames<TEnum>.Values[position]
            : throw Error(Names.Unknown("value", text, EnumNames<TEnum>.CamelCase));
    }

    private string Description =>
        Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => $"the text {Names.Quote(element.GetRawText()[1..^1])}",
            _ => Names.Quote(element.GetRawText())[1..^1],
        };

    private JsonInput Child(JsonElement value, string field) => new(value, this, field, 0);

    private IEnumerable<string> FieldNames() =>
        unparsed?.Fields().Select(field => NameOf(field.Name)) ?? element.EnumerateObject().Select(NameOf);

    private string NameOf(JsonProperty property) => NameOf(property, static each => each.Name);

    private string NameOf(JsonOutline.Part part) => NameOf(part, static each => each.AsText());

    private string NameOf<TField>(TField field, Func<TField, string> decode)
    {
        try
        {
            return decode(field);
        }
        catch (InvalidOperationException)
        {
            throw Error("a field name holds a \\u escape that is only half a character");
        }
    }

    private void Require(JsonValueKind kind, string description)
    {
        if (Kind != kind)
        {
            throw Error($"must be {description}, but is {Description}");
        }
    }

    private static class EnumNames<TEnum>
        where TEnum : struct, Enum
    {
        public static readonly TEnum[] Values = Enum.GetValues<TEnum>();
        public static readonly string[] CamelCase =
        [
            .. Enum.GetNames<TEnum>().Select(JsonNamingPolicy.CamelCase.ConvertName),
        ];
    }
}
