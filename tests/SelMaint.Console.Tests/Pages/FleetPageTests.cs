using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class FleetPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task The_fleet_is_searched_and_paged_and_reorders_itself_as_facts_come()
    {
        await Api.PutAsync("/v1/designs/barge", PumpStation.Design());
        var barges = Enumerable.Range(10, 27).Select(number => new Facts($"barge-{number}")).ToList();
        await Task.WhenAll(barges.Select(barge => Api.PutAsync($"/v1/assets/{barge.Asset}", new { design = "barge" })));
        await SendAsync(barges.Select((barge, index) => barge.Meter(1, 10 * index)));
        var names = Visit.Panel("Assets by risk").GetByRole(AriaRole.Link);

        await Visit.OpenAsync("/");
        await Visit.Field("Search assets").FillAsync("BARGE-");
        await Expect(names).ToHaveTextAsync(barges.Select(barge => barge.Asset).Reverse().Take(25));
        await Visit.Panel("Assets by risk").GetByRole(AriaRole.Button, new() { Name = "Next" }).ClickAsync();
        await Expect(names).ToHaveTextAsync(["barge-11", "barge-10"]);

        await SendAsync(
            barges[^1].Maintenance(2, "a", "replace"),
            barges[0].Failure(2, "a"),
            barges[0].Failure(2, "b")
        );
        await Visit.Field("Search assets").FillAsync("barge-1");
        await Expect(names.First).ToHaveTextAsync("barge-10");
        await SendAsync(
            barges[1].Failure(3, "c"),
            barges[0].Maintenance(3, "a", "replace"),
            barges[0].Maintenance(3, "b", "replace")
        );
        await Expect(names.First).ToHaveTextAsync("barge-11");
    }

    [Fact]
    public async Task A_thousand_components_are_drawn_compactly_and_those_that_need_attention_can_be_picked_out()
    {
        var design = PumpStation.Design();
        var stages = Enumerable
            .Range(1, 250)
            .Select(stage => "abcd".Select(unit => $"s{stage}{unit}").ToList())
            .ToList();
        design["components"] = new JsonArray([
            .. stages.SelectMany(stage => stage).Select(id => new JsonObject { ["id"] = id, ["type"] = "pump" }),
        ]);
        design["structure"] = JsonSerializer.SerializeToNode(
            new { series = stages.Select(ids => new { atLeast = 3, of = ids }) }
        );
        var facts = await PumpStation.RegisterAsync(Api, design);
        await SendAsync(facts.Failure(1, "s17b"), facts.Failure(1, "s200a"), facts.Failure(1, "s200d"));
        var diagram = Visit.Panel("Reliability block diagram");

        await Visit.OpenAsync($"/asset?id={facts.Asset}");

        await Expect(diagram.Locator("a.box")).ToHaveCountAsync(1_000);
        Assert.InRange((await diagram.BoundingBoxAsync())!.Height, 400, 1_500);
        await Visit
            .Field("Stages to show")
            .SelectOptionAsync(new SelectOptionValue { Label = "Stages with a failure" });
        await Expect(diagram.Locator("a.box.bad span")).ToHaveTextAsync(["s17b", "s200a", "s200d"]);
        await Expect(diagram.Locator(".caption")).ToHaveTextAsync(["17", "200 is down"]);
    }

    [Fact]
    public async Task A_failure_is_recorded_by_keyboard_alone()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await Visit.OpenAsync($"/asset?id={facts.Asset}");
        var keyboard = Visit.Page.Keyboard;

        await TabToAsync(Visit.Link("Record a failure"));
        await keyboard.PressAsync("Enter");
        await Expect(Visit.Page.GetByRole(AriaRole.Heading, new() { Name = "Record" })).ToBeFocusedAsync();
        await TabToAsync(Visit.Field("Component"));
        await keyboard.TypeAsync("e\n");
        await Visit.SeeAsync("has no component e.");
        await keyboard.PressAsync("Backspace");
        await keyboard.TypeAsync("c\n");

        await Visit.SeeAsync("Failure of c.");
        await Api.SettleAsync();
        var components = (await Api.GetAsync($"/v1/assets/{facts.Asset}"))["components"]!.AsArray();
        Assert.Equal([true, true, false, true], components.Select(each => (bool)each!["working"]!));
    }

    private async Task TabToAsync(ILocator target)
    {
        for (
            var presses = 0;
            presses < 20 && !await target.EvaluateAsync<bool>("element => element === document.activeElement");
            presses++
        )
        {
            await Visit.Page.Keyboard.PressAsync("Tab");
        }

        await Expect(target).ToBeFocusedAsync();
    }
}
