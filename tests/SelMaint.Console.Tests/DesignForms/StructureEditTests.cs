using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;
using SelMaint.Console.Widgets;

namespace SelMaint.Console.Tests.DesignForms;

/// <summary>Parts are ticked by their rows in the outline, in which the whole structure is row 0.</summary>
public sealed class StructureEditTests
{
    private const string Nested = "{'series':['a',{'parallel':['b','c']},{'atLeast':2,'of':['d','e','f']}]}";

    private static readonly string[] Components = ["a", "b", "c", "d", "e", "f"];

    [Theory]
    [InlineData("{'series':['a','b','c','d']}", "Parallel", "4 2", "{'series':['a',{'parallel':['b','d']},'c']}")]
    [InlineData(
        "{'series':['a','b','c','d']}",
        "AtLeast",
        "1 2 3",
        "{'series':[{'atLeast':2,'of':['a','b','c']},'d']}"
    )]
    [InlineData("{'series':['a','b']}", "Parallel", "1 2", "{'parallel':['a','b']}")]
    [InlineData(Nested, "Parallel", "1 3", "{'series':[{'parallel':['a','b']},'c',{'atLeast':2,'of':['d','e','f']}]}")]
    [InlineData(
        Nested,
        "Parallel",
        "2 3 5",
        "{'series':['a',{'parallel':[{'parallel':['b','c']},{'atLeast':2,'of':['d','e','f']}]}]}"
    )]
    public void Ticked_parts_become_a_group_where_the_first_stood(string before, string rule, string rows, string after)
    {
        var design = Design(before);

        StructureEdits.Group(design, Rows(design, rows), Enum.Parse<GroupRule>(rule));

        Assert.Equal(after, design["structure"].Shown());
    }

    [Fact]
    public void Parts_are_ungrouped_moved_shared_shifted_and_taken_out()
    {
        var design = Design(Nested);

        StructureEdits.Share(design, Rows(design, "1"), Rows(design, "5")[0]);
        Expect("{'series':['a',{'parallel':['b','c']},{'atLeast':2,'of':['d','e','f','a']}]}");
        StructureEdits.Move(design, Rows(design, "3"), null);
        Expect("{'series':['a','c',{'atLeast':2,'of':['d','e','f','a']},'b']}");
        StructureEdits.Shift(design, Rows(design, "4 5 7"), -1);
        Expect("{'series':['a','c',{'atLeast':2,'of':['d','e','a','f']},'b']}");
        StructureEdits.TakeOut(design, Rows(design, "4 5 6"));
        Expect("{'series':['a','c',{'atLeast':2,'of':['f']},'b']}");
        StructureEdits.Ungroup(design, Rows(design, "3"));
        Expect("{'series':['a','c','f','b']}");
        Assert.Equal(["d", "e"], Structures.Unplaced(design));

        void Expect(string structure) => Assert.Equal(structure, design["structure"].Shown());
    }

    [Fact]
    public void What_cannot_be_done_is_refused_and_changes_nothing()
    {
        var design = Design(Nested);
        Action[] edits =
        [
            () => StructureEdits.Group(design, Rows(design, "2 3"), GroupRule.Series),
            () => StructureEdits.Ungroup(design, Rows(design, "1")),
            () => StructureEdits.Move(design, Rows(design, "2"), Rows(design, "2")[0]),
            () => StructureEdits.Share(design, Rows(design, "6"), Rows(design, "5")[0]),
            () => StructureEdits.Share(design, Rows(design, "1"), null),
            () => StructureEdits.TakeOut(design, []),
        ];

        Assert.All(edits, edit => Assert.Throws<FormException>(edit));

        Assert.Equal(Nested, design["structure"].Shown());
    }

    [Fact]
    public void Writing_out_paths_and_shared_blocks_changes_no_state_in_which_the_asset_works()
    {
        var design = Design("{'parallel':[{'series':[{'block':'x'},'a']},{'atLeast':2,'of':['b',{'block':'x'},'c']}]}");
        design["blocks"] = Parse("{'x':{'paths':[['d','e'],['f'],['a','d']]}}");
        var before = WorkingStates(design);

        StructureEdits.RenameBlock(design, "x", "power");
        StructureEdits.Ungroup(design, Rows(design, "2 8"));
        Assert.Equal(["power"], design["blocks"].Keys());
        StructureEdits.Ungroup(design, [.. Structures.UsesOfBlock(design, "power")]);

        Assert.Equal(before, WorkingStates(design));
        Assert.DoesNotMatch("block|paths", design.Shown());
    }

    [Fact]
    public void A_named_group_is_one_block_wherever_it_is_used_and_cannot_hold_itself()
    {
        var draft = new DesignDraft(Drafts.Plant);

        draft.Edit(tree => StructureEdits.MakeBlock(tree, Rows(tree, "1")));
        draft.Edit(tree => ComponentEdits.Rename(tree, Place.Components[1], "x"));
        Assert.Equal("{'block':{'atLeast':1,'of':['a','x']}}", draft.Shown("blocks"));
        Assert.Empty(draft.Errors);
        draft.Edit(tree => StructureEdits.Share(tree, Rows(tree, "1"), Rows(tree, "3")[0]));

        Assert.Equal("blocks/block/of/2/block", Assert.Single(draft.Faults).Place.Key);
    }

    [Fact]
    public void A_shared_block_goes_with_its_last_component_and_one_that_is_not_used_places_none()
    {
        var design = Design("{'series':['a',{'parallel':['b',{'block':'x'}]},'e','f']}");
        design["blocks"] = Parse("{'x':'c','spare':{'series':['d']}}");
        Assert.Equal(["d"], Structures.Unplaced(design));

        ComponentEdits.Remove(design, Place.Components[2]);

        Assert.Equal("{'series':['a','b','e','f']}", design["structure"].Shown());
        Assert.Equal(["spare"], design["blocks"].Keys());
    }

    [Fact]
    public void No_run_of_edits_loses_a_component_or_leaves_a_group_empty()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var design = Design(Nested);
            for (var step = 0; step < 20; step++)
            {
                var parts = Structures.Outline(design).ConvertAll(row => row.Node);
                var ticked = parts.Skip(1).Where(_ => random.Next(4) == 0).ToList();
                var groups = parts.FindAll(part => Structures.RuleOf(part) is not null);
                var group = groups.ElementAtOrDefault(random.Next(groups.Count + 1));
                Action[] edits =
                [
                    () => StructureEdits.Group(design, ticked, (GroupRule)random.Next(3)),
                    () => StructureEdits.Ungroup(design, ticked),
                    () => StructureEdits.Move(design, ticked, group),
                    () => StructureEdits.Share(design, [.. ticked.Take(1)], group),
                    () => StructureEdits.Shift(design, ticked, 1),
                ];
                var before = design.Shown();

                var refusal = Record.Exception(edits[random.Next(edits.Length)]);

                Assert.True(
                    refusal is null || (refusal is FormException && design.Shown() == before),
                    $"{seed}: {refusal}"
                );
                Assert.All(Components, id =>
                    Assert.Contains($"'{id}'", design["structure"].Shown(), StringComparison.Ordinal)
                );
                Assert.DoesNotContain("[]", design.Shown(), StringComparison.Ordinal);
            }
        }
    }

    private static JsonNode Parse(string json) => JsonNode.Parse(json.Replace('\'', '"'))!;

    private static JsonObject Design(string structure) =>
        new()
        {
            ["components"] = new JsonArray([.. Components.Select(id => new JsonObject { ["id"] = id })]),
            ["structure"] = Parse(structure),
        };

    private static List<JsonNode> Rows(JsonObject design, string rows) =>
        [.. rows.Split(' ').Select(row => Structures.Outline(design)[int.Parse(row, provider: null)].Node)];

    private static List<int> WorkingStates(JsonObject design)
    {
        return [.. Enumerable.Range(0, 1 << Components.Length).Where(state => Works(design["structure"]!, state))];

        bool Works(JsonNode part, int state) =>
            part is JsonValue ? ((state >> Array.IndexOf(Components, (string?)part)) & 1) == 1
            : part["block"] is { } name ? Works(design["blocks"]![(string)name!]!, state)
            : part["paths"] is JsonArray paths ? paths.Any(path => path!.AsArray().All(id => Works(id!, state)))
            : part["series"] is JsonArray series ? series.All(inner => Works(inner!, state))
            : (part["parallel"] ?? part["of"])!.AsArray().Count(inner => Works(inner!, state))
                >= ((int?)part["atLeast"] ?? 1);
    }
}
