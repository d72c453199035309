using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>Reads a problem's structure and isolation, which refer to its components by id.</summary>
internal sealed class StructureJson(IReadOnlySet<string> components)
{
    private readonly HashSet<string> placed = [];
    private int appearances;

    /// <summary>
    /// Whether what has been read gives the component a role: a place in the structure, or as a trigger.
    /// </summary>
    public bool HasPlaced(string component) => placed.Contains(component);

    public Block ReadBlock(JsonInput input)
    {
        if (input.Kind != JsonValueKind.Object)
        {
            return new ComponentBlock(Place(input));
        }

        input.WithFields("series", "parallel", "atLeast", "of", "paths");
        var counted = input.Optional("atLeast") ?? input.Optional("of");
        return (input.Optional("series"), input.Optional("parallel"), counted, input.Optional("paths")) switch
        {
            ({ } series, null, null, null) => new SeriesBlock(Each(series, ReadBlock)),
            (null, { } parallel, null, null) => new ParallelBlock(Each(parallel, ReadBlock)),
            (null, null, not null, null) => ReadAtLeast(input),
            (null, null, null, { } paths) => new PathsBlock(Each(paths, path => Each(path, Place))),
            _ => throw input.Error("must have exactly one of series, parallel, atLeast (with of) and paths"),
        };
    }

    public Isolation ReadIsolation(JsonInput input)
    {
        var trigger = Place(input.WithFields("trigger", "dependents").Required("trigger"));
        return new Isolation(trigger, Each(input.Required("dependents"), Dependent));

        string Dependent(JsonInput item) =>
            Known(item) != trigger ? item.Id() : throw item.Error("a trigger cannot be its own dependent");
    }

    public static void Write(Utf8JsonWriter json, Block block)
    {
        if (block is ComponentBlock component)
        {
            json.WriteStringValue(component.Id);
            return;
        }

        json.WriteStartObject();
        switch (block)
        {
            case SeriesBlock series:
                json.WriteList("series", series.Parts, Write);
                break;
            case ParallelBlock parallel:
                json.WriteList("parallel", parallel.Parts, Write);
                break;
            case AtLeastBlock atLeast:
                json.WriteNumber("atLeast", atLeast.Needed);
                json.WriteList("of", atLeast.Parts, Write);
                break;
            case PathsBlock paths:
                json.WriteList("paths", paths.Paths, (to, path) => to.WriteList(path, JsonWriting.Text));
                break;
        }

        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, Isolation isolation)
    {
        json.WriteStartObject();
        json.WriteString("trigger", isolation.Trigger);
        json.WriteList("dependents", isolation.Dependents, JsonWriting.Text);
        json.WriteEndObject();
    }

    private static T[] Each<T>(JsonInput list, Func<JsonInput, T> read) =>
        [.. list.Items(1, ProblemLimits.AppearancesInStructure).Select(read)];

    private AtLeastBlock ReadAtLeast(JsonInput input)
    {
        var parts = Each(input.Required("of"), ReadBlock);
        return new AtLeastBlock(input.Required("atLeast").WholeNumber(1, parts.Length), parts);
    }

    private string Place(JsonInput input)
    {
        var id = Known(input);
        placed.Add(id);
        return id;
    }

    private string Known(JsonInput input)
    {
        if (++appearances > ProblemLimits.AppearancesInStructure)
        {
            throw input.Error(
                $"structure and isolation may name components at most {ProblemLimits.AppearancesInStructure:N0} times"
            );
        }

        var id = input.Text();
        return components.Contains(id) ? id : throw input.Error(Names.Unknown("component", id, components));
    }
}
