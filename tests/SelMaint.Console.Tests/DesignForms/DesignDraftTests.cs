using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;
using SelMaint.Console.DesignForms.Fields;
using SelMaint.Console.Widgets;
using static SelMaint.Console.Tests.DesignForms.Drafts;

namespace SelMaint.Console.Tests.DesignForms;

public sealed class DesignDraftTests
{
    private readonly DesignDraft draft = new(Plant);

    [Fact]
    public void A_form_changes_its_own_field_and_leaves_every_other_digit_and_unknown_field()
    {
        draft.Retype(
            Plant.Replace(
                "\"objective\"",
                "\"later\": [1.10, { \"x\": null }], \"objective\"",
                StringComparison.Ordinal
            )
        );
        var before = draft.Tree.Shown();

        draft.Type(At("break", "duration"), "12");

        Assert.Equal(
            before.Replace("{'duration':8}", "{'duration':12}", StringComparison.Ordinal),
            JsonNode.Parse(draft.Text).Shown()
        );
        Assert.Contains("\"shape\": 2.50, \"scale\": 9e2", draft.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Undoing_gives_back_the_text_as_it_was_typed()
    {
        draft.Type(At("budget"), "500");
        draft.Retype("{ not JSON");
        draft.Undo();
        Assert.Equal(500, draft.Problem!.Budget);

        draft.Undo();

        Assert.Equal((Plant, false, false), (draft.Text, draft.IsChanged, draft.CanUndo));
    }

    [Theory]
    [InlineData("{ \"types\": ")]
    [InlineData("[]")]
    [InlineData("{ \"budget\": 1, \"budget\": 2 }")]
    [InlineData("{ \"currency\": \"\\ud800\" }")]
    [InlineData("{ \"types\": { \"\\ud800\": 1 } }")]
    public void Text_that_the_forms_would_alter_by_reading_it_stays_text(string text)
    {
        draft.Retype(text);

        Assert.Null(draft.Tree);
        Assert.Equal(text, draft.Text);
        Assert.NotEmpty(draft.Errors);
    }

    [Fact]
    public void A_design_is_made_from_nothing_and_has_no_figure_that_was_not_typed()
    {
        var made = new DesignDraft(DesignDraft.Blank);
        made.Edit(tree => ComponentEdits.Add(tree, " pump ", "", 2));
        var asked = new List<string>();

        while (made.Faults is [{ IsUnfinished: true } next, ..])
        {
            asked.Add(PlaceWords.Of(made.Tree!, next.Place));
            made.Type(next.Place, "3");
        }

        string[] expected =
        [
            "pump, lifetime, shape",
            "pump, lifetime, scale",
            "pump, action replace, cost",
            "pump, action replace, duration",
            "Mission, length",
        ];
        Assert.Equal(expected, asked);
        Assert.Equal("{'series':['pump-1','pump-2']}", made.Shown("structure"));
        Assert.NotNull(made.Problem);
    }

    [Fact]
    public void A_mark_goes_when_its_part_is_edited_in_either_view_or_confirmed()
    {
        draft.Type(Pump["lifetime"]["shape"], "3");
        Assert.Equal(
            ["structure", "minReliability", "types.pump.actions.service.cost", "types.pump.old.lifetime"],
            Marks()
        );

        draft.Type(Pump["actions"][1]["duration"], "2");
        draft.Retype("{");
        draft.Retype(Plant.Replace("0.07", "0.5", StringComparison.Ordinal));
        Assert.DoesNotContain("minReliability", Marks());
        Assert.Contains("types.pump.actions.service.cost", Marks());

        draft.Assumed.ToList().ForEach(draft.Confirm);
        Assert.Equal("nothing", draft.Shown("assumed"));
    }

    [Fact]
    public void The_structure_is_still_drawn_while_a_cost_is_wrong_and_a_component_has_no_place()
    {
        draft.Type(Pump["actions"][0]["cost"], "dear");
        draft.Edit(tree => tree["components"]!.AsArray().Add(new JsonObject { ["id"] = "e", ["type"] = "pump" }));

        Assert.Null(draft.Problem);
        Assert.Equal(["a", "b", "c", "d"], draft.Drawable!.Components.Select(component => component.Id));
    }

    [Fact]
    public void Whatever_stands_at_any_place_the_forms_can_be_worked_out_and_used()
    {
        string[] junk = ["null", "7", "\"a\"", "[]", "[null, [1]]", "{}"];
        var places = Within(Place.Root).Skip(1).ToList();
        foreach (var (index, place) in places.Index())
        {
            var tree = new DesignDraft(Plant).Tree!;
            place.Set(tree, JsonNode.Parse(junk[index % junk.Length])!);
            var broken = new DesignDraft(tree.ToJsonString());

            Assert.Equal(broken.Problem is null, broken.Faults.Count > 0);
            Assert.All(broken.Faults, fault => Assert.NotEmpty(PlaceWords.Of(tree, fault.Place)));
            Assert.All(Structures.Outline(tree), row => Assert.NotEmpty(PartWords.Of(row.Node)));
            Assert.True(Record.Exception(() => UseEveryForm(tree)) is null or FormException, place.Key);
        }

        IEnumerable<Place> Within(Place place) =>
            place.In(draft.Tree) switch
            {
                JsonObject fields => fields.SelectMany(field => Within(place[field.Key])).Prepend(place),
                JsonArray items => items.SelectMany((_, position) => Within(place[position])).Prepend(place),
                _ => [place],
            };
    }

    private static void UseEveryForm(JsonObject tree)
    {
        foreach (var position in Pump["actions"].In(tree).Positions().Take(1))
        {
            TypeEdits.RenameAction(tree, Pump["actions"][position], "renew");
            TypeEdits.RemoveItem(tree, Pump["actions"][position]);
        }

        foreach (var position in tree["components"].Positions().Take(1))
        {
            ComponentEdits.ChangeType(tree, Place.Components[position], "pump.old");
            ComponentEdits.Rename(tree, Place.Components[position], "z");
            ComponentEdits.Remove(tree, Place.Components[position]);
        }

        TypeFields.Policy.Choose(tree, Pump, TypeFields.Policy.Variants[1], []);
        TypeEdits.AddLimit(tree, Pump);
        ComponentEdits.Add(tree, "e", "pump", 1);
        TypeEdits.Rename(tree, "pump", "motor");
        StructureEdits.Ungroup(tree, [.. Structures.Outline(tree).Skip(1).Select(row => row.Node)]);
    }

    private List<string> Marks() => [.. draft.Assumed.Select(mark => mark.Key)];
}
