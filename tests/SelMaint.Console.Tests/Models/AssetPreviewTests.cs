using System.Text;
using SelMaint.Console.Models;
using SelMaint.Contracts.Input;
using SelMaint.Contracts.Problems;
using SelMaint.Domain.Designs;

namespace SelMaint.Console.Tests.Models;

public sealed class AssetPreviewTests
{
    private static readonly Problem Pumps = Problem.Parse(Encoding.UTF8.GetBytes(PumpStation.Design().ToJsonString()));

    private static readonly Dictionary<string, Design> Designs = new()
    {
        ["pumps"] = new("pumps", 1, Pumps),
        ["plant"] = new("plant", 1, Pumps with { BreakEveryDays = 7 }),
    };

    [Fact]
    public void Mapped_columns_give_assets_with_their_components_and_the_chosen_design_fills_the_gaps()
    {
        const string List = "Tag;Model;Hours;Part;Run\nP1;;1200,5;a;300\nP1;;;b;40\nP2;;7;;\nP2;plant;;;\n";
        string[] mappings = ["asset=Tag", "design=Model", "meter=Hours", "component=Part", "age=Run"];
        var since = new DateTimeOffset(2025, 3, 1, 0, 0, 0, TimeSpan.Zero);

        var preview = Read(List, "pumps", [.. mappings.Select(mapping => ("map", mapping))]);

        Assert.Equal([false, true], preview.Check(Designs, null).Select(asset => asset.LacksSince));
        var assets = preview.Check(Designs, since).ConvertAll(asset => asset.Registration!);
        Assert.Equal(
            [("pumps", 1200.5, null), ("plant", 7, since)],
            assets.Select(each => (each.Design, each.Meter, each.Since))
        );
        Assert.Equal(["a: age 300", "b: age 40"], assets[0].Components!.Select(StartingStateText.Of));
    }

    [Fact]
    public void Each_asset_that_the_fleet_would_refuse_says_why_before_any_is_sent()
    {
        var preview = Read("asset,design,component,age\n1,pumps,a,5\n2,pump,,\n3,pumps,a,-1\n4,pumps,x,1\n", null);

        string?[] expected =
        [
            null,
            "No design called \"pump\" is in use.",
            "a, age: must be 0 or more, but is -1",
            "x: unknown component \"x\"; did you mean \"a\"?",
        ];
        Assert.Equal(expected, preview.Check(Designs, null).Select(asset => asset.Fault));
    }

    [Fact]
    public void Unknown_columns_are_refused_unless_they_are_to_be_left_out_and_are_then_named()
    {
        const string List = "asset,Site,Bought\n1,Oslo,2019\n";

        var refusal = Assert.Throws<InputException>(() => Read(List, "pumps"));
        var preview = Read(List, "pumps", (AssetPreview.LeaveOutUnknown, "true"));

        Assert.Contains(
            "give “Columns to leave out”)",
            AssetPreview.CreateSettings().Explain(refusal.Message),
            StringComparison.Ordinal
        );
        Assert.Equal(["These columns were left out: \"Site\", \"Bought\"."], preview.Warnings);
    }

    [Fact]
    public void A_mapping_that_names_no_column_is_not_passed_over()
    {
        var refusal = Assert.Throws<InputException>(() => Read("asset\n1\n", "pumps", ("map", "meter=Huors")));

        Assert.Contains("\"meter=Huors\" has no effect", refusal.Message, StringComparison.Ordinal);
    }

    private static AssetPreview Read(string list, string? design, params (string, string)[] parameters) =>
        new(Encoding.UTF8.GetBytes(list), parameters, design);
}
