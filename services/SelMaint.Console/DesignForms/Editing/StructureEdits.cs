using System.Text.Json.Nodes;
using SelMaint.Console.Widgets;
using static SelMaint.Console.DesignForms.Editing.Structures;

namespace SelMaint.Console.DesignForms.Editing;

/// <summary>
/// Rearranges a structure. A group that is left empty goes, and one that is left with a single part gives way to it.
/// The k of a k-of-n group is never changed unasked: the reader says so if it no longer fits.
/// Each method refuses with a <see cref="FormException"/> before it changes anything.
/// </summary>
internal static class StructureEdits
{
    /// <returns>The group, which stands where the first of its parts stood.</returns>
    public static JsonNode Group(JsonObject design, IReadOnlyCollection<JsonNode> ticked, GroupRule rule)
    {
        var parts = Outermost(design, ticked);
        if (parts.Count < 2)
        {
            throw new FormException("Tick two or more parts first.");
        }

        if (parts.DistinctBy(part => Outwards(part).Last()).Count() > 1)
        {
            throw new FormException("Parts of a shared block can only be grouped with others of that block.");
        }

        var siblings = parts[0].Parent!.AsArray();
        if (siblings.Count == parts.Count && parts.TrueForAll(part => part.Parent == siblings))
        {
            SetRule(siblings.Parent!, rule);
            return siblings.Parent!;
        }

        var group = new JsonObject { ["series"] = new JsonArray() };
        siblings.Insert(siblings.IndexOf(parts[0]), group);
        MoveInto(design, parts, group);
        SetRule(group, rule);
        return group;
    }

    /// <summary>A k-of-n group starts with one spare.</summary>
    public static void SetRule(JsonNode group, GroupRule rule)
    {
        if (RuleOf(group) is not { } old || old == rule)
        {
            return;
        }

        var fields = group.AsObject();
        fields.RenameField(ListOf(old), ListOf(rule));
        fields.Remove("atLeast");
        if (rule == GroupRule.AtLeast)
        {
            fields.Insert(0, "atLeast", Math.Max(1, fields.Items("of").Count - 1));
        }
    }

    /// <summary>Puts a group's parts in its place. Paths and shared blocks are written out as groups instead.</summary>
    public static void Ungroup(JsonObject design, IReadOnlyCollection<JsonNode> ticked)
    {
        var groups = Outermost(design, ticked).FindAll(part => CanUngroup(design, part));
        if (groups is [])
        {
            throw new FormException("Tick a group first.");
        }

        // The last first, so that what is ticked within a shared block is opened before the block is copied.
        foreach (var group in Enumerable.Reverse(groups))
        {
            if (group.Text("block") is { } name)
            {
                group.GiveWayTo(design["blocks"]![name]!.DeepClone());
                DropIfUnused(design, name);
            }
            else if (group["paths"] is JsonArray paths)
            {
                group.GiveWayTo(new JsonObject { ["parallel"] = new JsonArray([.. paths.Items().Select(AsSeries)]) });
            }
            else
            {
                Dissolve(group);
            }
        }

        static JsonNode AsSeries(JsonNode path) =>
            path.Items() is [var only] ? only.DeepClone() : new JsonObject { ["series"] = path.DeepClone() };
    }

    /// <param name="group">Null for in series with the whole structure.</param>
    public static void Move(JsonObject design, IReadOnlyCollection<JsonNode> ticked, JsonNode? group)
    {
        var parts = Movable(design, ticked, group);
        RefuseTwins(parts.Where(part => GroupOf(part) != (group ?? design["structure"])), group ?? TopIfSeries(design));
        MoveInto(design, parts, group ?? TopSeries(design));
    }

    /// <summary>Gives the parts a further place. They stay the same components, which fail in both at once.</summary>
    /// <param name="group">Null for in series with the whole structure.</param>
    public static void Share(JsonObject design, IReadOnlyCollection<JsonNode> ticked, JsonNode? group)
    {
        var parts = Movable(design, ticked, group);
        RefuseTwins(parts, group ?? TopIfSeries(design));
        var target = PartsOf(group ?? TopSeries(design))!;
        parts.ForEach(part => target.Add(part.DeepClone()));
    }

    /// <summary>Changes the order within a group, which only the drawing shows.</summary>
    /// <param name="step">−1 or 1.</param>
    public static void Shift(JsonObject design, IReadOnlyCollection<JsonNode> ticked, int step)
    {
        var parts = Movable(design, ticked, null);
        foreach (var part in step < 0 ? parts : Enumerable.Reverse(parts))
        {
            var siblings = part.Parent!.AsArray();
            var position = siblings.IndexOf(part) + step;
            if (position >= 0 && position < siblings.Count && !parts.Contains(siblings[position]!))
            {
                siblings.Remove(part);
                siblings.Insert(position, part);
            }
        }
    }

    /// <summary>Takes away these places. The components stay in the design.</summary>
    public static void TakeOut(JsonObject design, IReadOnlyCollection<JsonNode> ticked) =>
        Remove(design, Outermost(design, ticked) is [_, ..] parts ? parts : throw NothingTicked());

    public static void PutInSeries(JsonObject design, string component) =>
        PartsOf(TopSeries(design))!.Add(JsonValue.Create(component));

    /// <summary>Takes every place from a component.</summary>
    public static void Forget(JsonObject design, string component)
    {
        foreach (var row in Outline(design).Where(row => row.Node.Field("paths") is JsonArray))
        {
            var paths = row.Node["paths"]!.AsArray();
            foreach (var path in paths.Items().OfType<JsonArray>())
            {
                path.RemoveAll(name => name.Text() == component);
            }

            paths.RemoveAll(path => path is JsonArray { Count: 0 });
        }

        var parts = Outline(design).Select(row => row.Node);
        Remove(
            design,
            [.. parts.Where(part => part.Text() == component || part.Field("paths") is JsonArray { Count: 0 })]
        );
    }

    /// <summary>Gives a group a name, so that it is edited once however many places it gets.</summary>
    /// <returns>The name.</returns>
    public static string MakeBlock(JsonObject design, IReadOnlyCollection<JsonNode> ticked)
    {
        if (Outermost(design, ticked) is not [var group] || RuleOf(group) is null)
        {
            throw new FormException("Tick one group first.");
        }

        var name = Nodes.FreeName("block", design["blocks"].Keys());
        group.GiveWayTo(new JsonObject { ["block"] = name });
        Place.Blocks[name].Set(design, group);
        return name;
    }

    public static void RenameBlock(JsonObject design, string from, string typed)
    {
        var name = Nodes.NewName(typed, "a shared block", design["blocks"].Keys().Except([from]));
        Assumptions.Rename(design, Place.Blocks[from], name);
        UsesOfBlock(design, from).ForEach(use => use["block"] = name);
        design["blocks"].RenameField(from, name);
    }

    private static FormException NothingTicked() => new("Tick a part first.");

    private static bool CanUngroup(JsonObject design, JsonNode part) =>
        part.Text("block") is { } name
            ? design["blocks"].Field(name) is not null
            : part.Field("paths") is JsonArray || (RuleOf(part) is not null && GroupOf(part) is not null);

    // A ticked group takes its parts along, whether or not they are ticked too.
    private static List<JsonNode> Outermost(JsonObject design, IReadOnlyCollection<JsonNode> ticked) =>
        [
            .. Outline(design)
                .Select(row => row.Node)
                .Where(part => ticked.Contains(part) && !Outwards(part).Skip(1).Any(ticked.Contains)),
        ];

    private static List<JsonNode> Movable(JsonObject design, IReadOnlyCollection<JsonNode> ticked, JsonNode? group)
    {
        var parts = Outermost(design, ticked).FindAll(part => GroupOf(part) is not null);
        if (group is not null && Outwards(group).Any(parts.Contains))
        {
            throw new FormException("A group cannot go inside itself.");
        }

        return parts is [] ? throw NothingTicked() : parts;
    }

    // Twice in one group, a part would count twice towards its k.
    private static void RefuseTwins(IEnumerable<JsonNode> parts, JsonNode? group)
    {
        var present = PartsOf(group).Items();
        if (parts.FirstOrDefault(part => present.Exists(other => JsonNode.DeepEquals(part, other))) is { } twin)
        {
            throw new FormException($"{twin.Text() ?? "That part"} is already in that group.");
        }
    }

    private static JsonNode? TopIfSeries(JsonObject design) =>
        RuleOf(design["structure"]) == GroupRule.Series ? design["structure"] : null;

    private static JsonNode TopSeries(JsonObject design)
    {
        if (TopIfSeries(design) is { } series)
        {
            return series;
        }

        var whole = design["structure"];
        var parts = new JsonArray();
        design["structure"] = new JsonObject { ["series"] = parts };
        if (whole is not null)
        {
            parts.Add(whole);
        }

        return design["structure"]!;
    }

    private static void Dissolve(JsonNode group)
    {
        var siblings = group.Parent!.AsArray();
        var parts = PartsOf(group).Items();
        PartsOf(group)!.Clear();
        parts.ForEach(part => siblings.Insert(siblings.IndexOf(group), part));
        siblings.Remove(group);
    }

    private static void MoveInto(JsonObject design, List<JsonNode> parts, JsonNode group)
    {
        var sources = parts.ConvertAll(part => GroupOf(part)!);
        foreach (var part in parts)
        {
            part.Parent!.AsArray().Remove(part);
            PartsOf(group)!.Add(part);
        }

        sources.ForEach(source => Tidy(design, source));
    }

    private static void Remove(JsonObject design, List<JsonNode> parts)
    {
        var sources = parts.Select(GroupOf).OfType<JsonNode>().ToList();
        var tops = parts.FindAll(part => GroupOf(part) is null);
        foreach (var part in parts.Except(tops))
        {
            part.Parent!.AsArray().Remove(part);
        }

        foreach (var top in tops)
        {
            var empty = new JsonObject { ["series"] = new JsonArray() };
            top.GiveWayTo(empty);
            sources.Add(empty);
        }

        sources.ForEach(source => Tidy(design, source));
    }

    private static void Tidy(JsonObject design, JsonNode group)
    {
        // An earlier step may have taken it out already.
        if (group.Root != design)
        {
            return;
        }

        var parts = PartsOf(group)!;
        var isTop = GroupOf(group) is null;
        if (parts.Count == 1 && !isTop && group["atLeast"]?.ToJsonString() is null or "1")
        {
            Dissolve(group);
        }
        else if (parts.Count == 0 && !isTop)
        {
            Remove(design, [group]);
        }
        else if (parts.Count == 0 && group.Parent == design)
        {
            SetRule(group, GroupRule.Series);
        }
        else if (parts.Count == 0)
        {
            var name = group.GetPropertyName();
            DropBlock(design, name);
            Remove(design, UsesOfBlock(design, name));
        }
    }

    private static void DropIfUnused(JsonObject design, string block)
    {
        if (UsesOfBlock(design, block) is [])
        {
            DropBlock(design, block);
        }
    }

    private static void DropBlock(JsonObject design, string name)
    {
        Place.Blocks[name].Remove(design);
        if (design["blocks"] is JsonObject { Count: 0 })
        {
            design.Remove("blocks");
        }
    }
}
