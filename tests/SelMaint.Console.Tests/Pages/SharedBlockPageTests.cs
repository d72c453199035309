using System.Text.Json;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class SharedBlockPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    private const string Power = "<b class=injected>power</b>";

    [Fact]
    public async Task A_shared_block_is_drawn_once_and_marked_in_each_of_its_places()
    {
        var power = new { block = Power };
        var facts = await RegisterAsync(
            new { series = new object[] { new { block = "pumps" }, new { parallel = new object[] { "a", power } } } },
            new()
            {
                [Power] = new { parallel = (string[])["c", "d"] },
                ["pumps"] = new { parallel = new object[] { "a", new { series = new object[] { "b", power } } } },
            }
        );
        await SendAsync(facts.Failure(1, "c"));
        var diagram = Visit.Panel("Reliability block diagram");

        await Visit.OpenAsync($"/asset?id={facts.Asset}");
        await diagram.Locator("button.mention.watch").First.ClickAsync();

        await Expect(diagram.Locator("button.mention[aria-pressed=true] span")).ToHaveTextAsync([Power, Power]);
        await Expect(diagram.Locator(".frame > .name")).ToHaveTextAsync(["pumps", $"A {Power}, in 2 places"]);
        await Expect(diagram.Locator(".frame.chosen a.box span")).ToHaveTextAsync(["c", "d"]);
        await Expect(diagram.Locator("a.box")).ToHaveCountAsync(5);
        Assert.Empty(await Axe.ViolationsAsync(Visit.Page));
    }

    [Fact]
    public async Task A_design_whose_blocks_double_at_each_level_is_drawn_and_planned()
    {
        var blocks = new Dictionary<string, object> { ["b0"] = new { series = (string[])["a", "b", "c", "d"] } };
        for (var level = 1; level <= 40; level++)
        {
            blocks[$"b{level}"] = new { parallel = Enumerable.Repeat(new { block = $"b{level - 1}" }, 2) };
        }

        var facts = await RegisterAsync(new { block = "b40" }, blocks);
        await SendAsync(facts.Failure(1, "c"), facts.MissionEnded(2, "run"));

        await Visit.OpenAsync($"/asset?id={facts.Asset}");

        await Expect(Visit.Panel("Reliability block diagram").Locator("button.mention")).ToHaveCountAsync(80);
        var plan = Assert.Single(await Api.ListAsync($"/v1/plans?asset={facts.Asset}"));
        Assert.Equal(("optimal", "c"), ((string?)plan["status"], (string?)plan["actions"]![0]!["component"]));
    }

    private Task<Facts> RegisterAsync(object structure, Dictionary<string, object> blocks)
    {
        var design = PumpStation.Design();
        design["structure"] = JsonSerializer.SerializeToNode(structure);
        design["blocks"] = JsonSerializer.SerializeToNode(blocks);
        design["minReliability"] = 0.1;
        return PumpStation.RegisterAsync(Api, design);
    }
}
