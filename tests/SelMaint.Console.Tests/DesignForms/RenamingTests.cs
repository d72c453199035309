using System.Text.Json.Nodes;
using SelMaint.Console.DesignForms.Editing;
using SelMaint.Console.Widgets;
using static SelMaint.Console.Tests.DesignForms.Drafts;

namespace SelMaint.Console.Tests.DesignForms;

/// <summary>Renaming and removing what others refer to.</summary>
public sealed class RenamingTests
{
    private readonly DesignDraft draft = new(Plant);

    [Fact]
    public void Renaming_is_the_same_as_replacing_the_name_throughout_the_text()
    {
        (string From, string To)[] replacements =
        [
            ("'a'", "'x'"),
            ("'id':'service'", "'id':'tune'"),
            ("['service']", "['tune']"),
            ("'service':'service'", "'service':'tune'"),
            (".service.", ".tune."),
            ("'life'", "'hours'"),
            ("'pump'", "'motor'"),
            ("types.pump.lifetime", "types.motor.lifetime"),
            ("types.pump.actions", "types.motor.actions"),
        ];
        var expected = replacements.Aggregate(draft.Tree.Shown(), (text, each) =>
            text.Replace(each.From, each.To, StringComparison.Ordinal)
        );

        draft.Edit(tree => ComponentEdits.Rename(tree, Place.Components[0], "x"));
        draft.Edit(tree => TypeEdits.RenameAction(tree, Pump["actions"][1], "tune"));
        draft.Edit(tree => TypeEdits.RenameLimit(tree, Pump["limits"][0], "hours"));
        draft.Edit(tree => TypeEdits.Rename(tree, "pump", "motor"));

        Assert.Equal(expected, draft.Tree.Shown());
        Assert.Equal(
            ["the component a", "the action service", "the limit life"],
            LostNames.Between(draft.Stored!, draft.Problem!)
        );
    }

    [Fact]
    public void A_name_that_is_taken_or_cannot_be_one_is_refused_and_nothing_changes()
    {
        Action<JsonObject>[] edits =
        [
            tree => ComponentEdits.Rename(tree, Place.Components[0], "b "),
            tree => ComponentEdits.Rename(tree, Place.Components[0], " "),
            tree => ComponentEdits.Add(tree, "c", "new type", 1),
            tree => ComponentEdits.Add(tree, new string('x', 200), "new type", 2),
            tree => TypeEdits.Rename(tree, "pump", "pump.old"),
            tree => TypeEdits.Remove(tree, "pump"),
            tree => TypeEdits.RenameAction(tree, Pump["actions"][1], "replace"),
            tree => TypeEdits.RenameAction(tree, Pump["actions"][1], "none"),
        ];
        var before = draft.Tree.Shown();

        Assert.All(edits, edit => Assert.Throws<FormException>(() => draft.Edit(edit, Place.Structure)));

        Assert.Equal(before, draft.Tree.Shown());
    }

    [Fact]
    public void When_one_of_two_actions_of_a_name_is_renamed_what_named_both_still_does()
    {
        draft.Type(Pump["actions"][0]["on"], "failed");
        draft.Type(Pump["actions"][1]["on"], "working");
        draft.Edit(tree => TypeEdits.RenameAction(tree, Pump["actions"][0], "service"));

        draft.Edit(tree => TypeEdits.RenameAction(tree, Pump["actions"][0], "swap"));

        Assert.Equal(["swap", "service"], draft.Problem!.Components[0].Allow);
        Assert.Equal("service", draft.Problem.Types["pump"].Policy!.Optimise!.Service);
    }

    [Fact]
    public void A_component_that_is_removed_leaves_the_structure_its_paths_and_the_isolation()
    {
        draft.Edit(tree => ComponentEdits.Remove(tree, Place.Components[0]));
        Assert.Equal("{'series':['b',{'paths':[['c'],['d']]}]}", draft.Shown("structure"));
        Assert.Equal("[{'trigger':'c','dependents':['d']}]", draft.Shown("isolation"));

        draft.Edit(tree => ComponentEdits.Remove(tree, Place.Components[2]));
        draft.Edit(tree => ComponentEdits.Remove(tree, Place.Components[1]));

        Assert.Equal(("{'series':['b']}", "[]"), (draft.Shown("structure"), draft.Shown("isolation")));
        Assert.Empty(draft.Errors);
    }

    [Fact]
    public void Nothing_goes_on_naming_an_action_or_a_limit_that_is_removed()
    {
        draft.Edit(tree => TypeEdits.RemoveItem(tree, Pump["actions"][1]));
        Assert.Empty(draft.Errors);
        draft.Edit(tree => TypeEdits.RemoveItem(tree, Pump["limits"][0]));

        Assert.Equal(["none"], draft.Problem!.Components[0].Allow);
        Assert.Null(draft.Problem.Components[0].Used);
    }

    [Fact]
    public void A_component_of_another_type_forgets_what_that_type_lacks()
    {
        draft.Edit(tree => ComponentEdits.ChangeType(tree, Place.Components[0], "pump.old"));

        Assert.Empty(draft.Errors);
        Assert.Equal("pump.old", draft.Problem!.Components[0].Type);
    }
}
