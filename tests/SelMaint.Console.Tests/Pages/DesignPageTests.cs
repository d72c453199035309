using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class DesignPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_design_is_made_from_nothing_with_no_JSON_and_its_structure_with_the_keyboard()
    {
        var name = $"made-{Guid.NewGuid():N}";
        await Visit.OpenAsync("/design");

        await Visit.EnterAsync("New component", "pump");
        await Visit.EnterAsync("How many", "3");
        await Visit.PressAsync("Add", "pump, lifetime, shape");
        await Expect(Visit.Field("Shape")).ToBeFocusedAsync();
        await Visit.EnterAsync("Shape", "2,5");
        await Expect(Visit.Field("Shape")).ToHaveAccessibleDescriptionAsync(new Regex("^Write a number"));
        foreach (
            var (label, text) in new[] { ("Shape", "2.5"), ("Scale", "900"), ("Cost", "40"), ("Duration, h", "2") }
        )
        {
            await Visit.EnterAsync(label, text);
        }

        await Visit.PressAsync("Mission and break");
        await Visit.EnterAsync("Length", "100");
        await Visit.PressAsync("Aim and costs");
        await Visit.EnterAsync("Target reliability, %", "97");
        await Visit.PressAsync("Structure");
        await Visit.Field("pump-2").FocusAsync();
        foreach (var key in (string[])["Space", "ArrowDown", "Space", "p"])
        {
            await Visit.Page.Keyboard.PressAsync(key);
        }

        await Expect(Visit.Field("Parallel: pump-2, pump-3")).ToBeFocusedAsync();
        await Visit.EnterAsync("Name", name);
        await Visit.PressAsync("Store it");
        await Visit.SeeAsync("is stored as version 1");

        const string Expected = """
            {
              "types": { "pump": {
                "lifetime": { "distribution": "weibull", "shape": 2.5, "scale": 900 },
                "actions": [{ "id": "replace", "cost": 40, "duration": 2, "renews": true }] } },
              "components": [
                { "id": "pump-1", "type": "pump" }, { "id": "pump-2", "type": "pump" },
                { "id": "pump-3", "type": "pump" }
              ],
              "structure": { "series": ["pump-1", { "parallel": ["pump-2", "pump-3"] }] },
              "mission": { "duration": 100 }, "objective": "minCost", "minReliability": 0.97
            }
            """;
        Assert.Equal(
            JsonNode.Parse(Expected)!.ToJsonString(),
            (await Api.GetAsync($"/v1/designs/{name}")).ToJsonString()
        );
    }

    [Fact]
    public async Task Two_pumps_of_a_draft_become_parallel_in_three_clicks_and_a_rename_is_stored_only_knowingly()
    {
        var design = PumpStation.Design();
        design["structure"] = JsonNode.Parse("""{"series":["a","b","c","d"]}""");
        design["isolation"] = JsonNode.Parse("""[{"trigger":"a","dependents":["d"]}]""");
        design["assumed"] = JsonNode.Parse(
            """{"structure":"All are needed.","mission":"A week.","break":"A shift."}"""
        );
        var id = (await PumpStation.RegisterAsync(Api, design)).Asset;
        var diagram = Visit.Panel("Reliability block diagram");
        await Visit.OpenAsync($"/design?id={id}");
        await Visit.SeeAsync("Assumed, check this: All are needed.");

        await Visit.Field("b").ClickAsync();
        await diagram.GetByText("d", new() { Exact = true }).ClickAsync();
        await Visit.PressAsync("In parallel");

        await Expect(diagram.GetByRole(AriaRole.Group, new() { Name = "1 of 2 needed" })).ToBeVisibleAsync();
        await Visit.PressAsync("Mission and break", "Confirm Break", "Components");
        var name = Visit.Field("Component").Last;
        await name.FillAsync("spare");
        await name.BlurAsync();
        await Visit.SeeAsync("the component d will no longer count");
        await Visit.PressAsync("JSON");
        await Expect(Visit.Field("The design")).ToHaveValueAsync(new Regex("""dependents": \["spare"\]"""));
        await Visit.PressAsync("Store it", "Store it without those names");
        await Visit.SeeAsync("is stored as version 2");
        var stored = await Api.GetAsync($"/v1/designs/{id}");
        Assert.Equal("""{"series":["a",{"parallel":["b","spare"]},"c"]}""", stored["structure"]!.ToJsonString());
        Assert.Equal("""{"mission":"A week."}""", stored["assumed"]!.ToJsonString());
    }
}
