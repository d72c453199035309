using System.Collections.ObjectModel;
using System.Text.Json;
using SelMaint.Contracts.Input;

namespace SelMaint.Contracts.Problems.Json;

/// <summary>
/// Reads a problem's structure, named blocks and isolation, which refer to its components by id. A named block is read
/// where it is first mentioned, and only there.
/// </summary>
internal sealed class StructureJson(IReadOnlySet<string> components, JsonInput? blocks)
{
    // A longer circle of blocks is shortened in its message.
    private const int MostNamesInACircle = 8;

    private readonly Dictionary<string, JsonInput> definitions = Definitions(blocks);
    private readonly Dictionary<string, (Block Block, int Levels)> named = [];
    private readonly List<string> beingRead = [];
    private readonly HashSet<string> begun = [];
    private readonly HashSet<string> placed = [];
    private bool isInUse = true;
    private int appearances;
    private int level;
    private int deepest;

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

        Reach(++level, input);
        var block = ReadForm(input.WithFields("series", "parallel", "atLeast", "of", "paths", "block"));
        level--;
        return block;
    }

    /// <summary>
    /// All named blocks; to be read last. One that the structure does not use is checked, but places no component.
    /// </summary>
    public IReadOnlyDictionary<string, Block> ReadNamedBlocks()
    {
        isInUse = false;
        return definitions.Count == 0
            ? ReadOnlyDictionary<string, Block>.Empty
            : definitions.ToDictionary(entry => entry.Key, entry => Define(entry.Key, entry.Value).Block);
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
            case NamedBlock mention:
                json.WriteString("block", mention.Name);
                break;
        }

        json.WriteEndObject();
    }

    public static void WriteNamedBlocks(Utf8JsonWriter json, IReadOnlyDictionary<string, Block> blocks)
    {
        if (blocks.Count == 0)
        {
            return;
        }

        json.WriteStartObject("blocks");
        foreach (var (name, block) in blocks.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            json.WriteIfGiven(name, block, Write);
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

    private static Dictionary<string, JsonInput> Definitions(JsonInput? blocks)
    {
        var definitions = blocks?.Entries().Take(ProblemLimits.Blocks + 1).ToDictionary() ?? [];
        return definitions.Count <= ProblemLimits.Blocks
            ? definitions
            : throw blocks!.Error($"may hold at most {ProblemLimits.Blocks:N0} blocks");
    }

    private Block ReadForm(JsonInput input)
    {
        var counted = input.Optional("atLeast") ?? input.Optional("of");
        var mention = input.Optional("block");
        return (input.Optional("series"), input.Optional("parallel"), counted, input.Optional("paths"), mention) switch
        {
            ({ } series, null, null, null, null) => new SeriesBlock(Each(series, ReadBlock)),
            (null, { } parallel, null, null, null) => new ParallelBlock(Each(parallel, ReadBlock)),
            (null, null, not null, null, null) => ReadAtLeast(input),
            (null, null, null, { } paths, null) => new PathsBlock(Each(paths, path => Each(path, Place))),
            (null, null, null, null, { } name) => ReadMention(name),
            (_, _, _, _, not null) => throw input.Error("must have no other field beside block"),
            _ => throw input.Error("must have exactly one of series, parallel, atLeast (with of) and paths"),
        };
    }

    private NamedBlock ReadMention(JsonInput input)
    {
        Count(input);
        var name = input.Text();
        if (!definitions.ContainsKey(name))
        {
            throw input.Error(Names.Unknown("block", name, definitions.Keys));
        }

        Reach(level + Define(name, input).Levels, input);
        return new NamedBlock(name);
    }

    private (Block Block, int Levels) Define(string name, JsonInput mention)
    {
        if (named.TryGetValue(name, out var definition))
        {
            return definition;
        }

        if (!begun.Add(name))
        {
            throw mention.Error($"block {Names.Quote(name)} contains itself: {CircleFrom(name)}");
        }

        var deepestOutside = deepest;
        deepest = level;
        beingRead.Add(name);
        definition = (ReadBlock(definitions[name]), deepest - level);
        beingRead.RemoveAt(beingRead.Count - 1);
        deepest = deepestOutside;
        return named[name] = definition;
    }

    private string CircleFrom(string name)
    {
        var circle = beingRead[beingRead.IndexOf(name)..].ConvertAll(Names.Quote);
        List<string> shown = circle.Count <= MostNamesInACircle ? circle : [.. circle[..MostNamesInACircle], "…"];
        return string.Join(" → ", shown.Append(circle[0]));
    }

    private void Reach(int levels, JsonInput input)
    {
        deepest = Math.Max(deepest, levels);
        if (levels > ProblemLimits.StructureLevels)
        {
            throw input.Error(
                $"the structure is nested more than {ProblemLimits.StructureLevels:N0} levels deep, through its blocks"
            );
        }
    }

    private AtLeastBlock ReadAtLeast(JsonInput input)
    {
        var parts = Each(input.Required("of"), ReadBlock);
        return new AtLeastBlock(input.Required("atLeast").WholeNumber(1, parts.Length), parts);
    }

    private string Place(JsonInput input)
    {
        var id = Known(input);
        if (isInUse)
        {
            placed.Add(id);
        }

        return id;
    }

    private string Known(JsonInput input)
    {
        Count(input);
        var id = input.Text();
        return components.Contains(id) ? id : throw input.Error(Unknown(id));
    }

    private string Unknown(string id) =>
        definitions.ContainsKey(id)
            ? $"unknown component {Names.Quote(id)}; the block of that name is written {{\"block\": {Names.Quote(id)}}}"
            : Names.Unknown("component", id, components);

    private void Count(JsonInput mention)
    {
        if (++appearances > ProblemLimits.AppearancesInStructure)
        {
            throw mention.Error(
                $"structure and isolation may name components at most {ProblemLimits.AppearancesInStructure:N0} times"
            );
        }
    }
}
