using System.Text.Json.Nodes;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>How many of a group's parts must work.</summary>
internal enum GroupRule
{
    Series,
    Parallel,
    AtLeast,
}

/// <summary>One line of the structure written as an outline.</summary>
/// <param name="Depth">0 for the whole structure, and for a shared block's.</param>
public sealed record OutlineRow(JsonNode Node, Place Place, int Depth)
{
    /// <summary>The shared block that it belongs to, if any.</summary>
    internal string? Block => Place.Steps is ["blocks", string name, ..] ? name : null;
}

/// <summary>
/// Reads the JSON of a structure. A part is a component's name, a group, a set of paths or a shared block's name.
/// </summary>
internal static class Structures
{
    public static string ListOf(GroupRule rule) =>
        rule switch
        {
            GroupRule.Series => "series",
            GroupRule.Parallel => "parallel",
            _ => "of",
        };

    /// <summary>Null if it is no group.</summary>
    public static GroupRule? RuleOf(JsonNode? part) =>
        Enum.GetValues<GroupRule>()
            .Cast<GroupRule?>()
            .FirstOrDefault(rule => part.Field(ListOf(rule!.Value)) is JsonArray);

    /// <summary>Null if it is no group.</summary>
    public static JsonArray? PartsOf(JsonNode? part) =>
        RuleOf(part) is { } rule ? part![ListOf(rule)]!.AsArray() : null;

    /// <summary>Null for the whole structure, and for a shared block's.</summary>
    public static JsonNode? GroupOf(JsonNode part) => (part.Parent as JsonArray)?.Parent;

    /// <summary>The part itself, and then the groups around it.</summary>
    public static IEnumerable<JsonNode> Outwards(JsonNode part)
    {
        for (var node = part; node is not null; node = GroupOf(node))
        {
            yield return node;
        }
    }

    /// <summary>The structure, then each shared block.</summary>
    public static List<OutlineRow> Outline(JsonObject design)
    {
        var rows = new List<OutlineRow>();
        foreach (var top in design["blocks"].Keys().Select(name => Place.Blocks[name]).Prepend(Place.Structure))
        {
            Add(top.In(design), top, 0);
        }

        return rows;

        void Add(JsonNode? part, Place place, int depth)
        {
            if (part is not null)
            {
                rows.Add(new OutlineRow(part, place, depth));
            }

            foreach (var (position, inner) in (PartsOf(part) ?? []).Index())
            {
                Add(inner, place[ListOf(RuleOf(part)!.Value)][position], depth + 1);
            }
        }
    }

    /// <summary>Every name of a component in these rows, their paths included.</summary>
    public static List<JsonNode> Mentions(IEnumerable<OutlineRow> rows) =>
        [
            .. rows.SelectMany(row => row.Node.Items("paths").SelectMany(path => path.Items()).Append(row.Node))
                .Where(node => node.Text() is not null),
        ];

    public static List<JsonNode> UsesOfBlock(JsonObject design, string name) =>
        [.. Outline(design).Select(row => row.Node).Where(node => node.Text("block") == name)];

    /// <summary>The structure's rows, and those of the shared blocks to which it leads.</summary>
    public static List<OutlineRow> RowsInUse(JsonObject design)
    {
        var byBlock = Outline(design).ToLookup(row => row.Block);
        var rows = byBlock[null].ToList();
        var reached = new HashSet<string>();
        for (var next = 0; next < rows.Count; next++)
        {
            if (rows[next].Node.Text("block") is { } name && reached.Add(name))
            {
                rows.AddRange(byBlock[name]);
            }
        }

        return rows;
    }

    /// <summary>The components that have no place, and are no trigger either.</summary>
    public static List<string> Unplaced(JsonObject design) =>
        [
            .. design["components"]
                .Ids()
                .Except(Mentions(RowsInUse(design)).Select(node => node.Text()!))
                .Except(design["isolation"].Ids("trigger")),
        ];
}
