using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class AssetPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_broken_sensor_and_a_passed_limit_show_from_the_wall_down_and_an_alert_is_acknowledged()
    {
        var facts = await PumpStation.RegisterAsync(Api, LimitedPumps.Design());
        await SendAsync(facts.Meter(500, 500), facts.Sensor(501, "a", -9999));
        await Visit.OpenAsync("/");

        await Visit.Field("Search assets").FillAsync(facts.Asset);
        var onTheWall = Visit.Row("Assets by risk", facts.Asset);
        await Expect(onTheWall.Locator(".tag")).ToContainTextAsync(["Limit due × 4", "Sensor out of range"]);
        await Expect(Visit.Panel("Assets with notices")).ToBeVisibleAsync();
        await onTheWall.GetByRole(AriaRole.Link).ClickAsync();
        await Expect(Visit.Figure("Meter")).ToHaveTextAsync("500 h");
        await Expect(Visit.Row("Components", "Sensor out of range").GetByRole(AriaRole.Link)).ToHaveTextAsync("a");
        await Visit.Row("Notices", "Sensor out of range").GetByRole(AriaRole.Link).ClickAsync();
        await Visit.SeeAsync("The latest sample of vibration cannot be true");
        await Expect(Visit.Row("Hard limits", "life").Locator("td"))
            .ToHaveTextAsync(["life", "500 h of 250 h", "250 h over", "Passed"]);

        await Visit.SeeAsync("Its action for that is service.");
        await Visit.Page.GetByText("Acknowledge", new() { Exact = true }).ClickAsync();
        await Visit.EnterAsync("Note", "Seal ordered");
        await Visit.PressAsync("Acknowledge the alert");
        await Expect(Visit.Page.Locator(".remark")).ToHaveTextAsync("Acknowledged by local just now: Seal ordered");
    }

    [Fact]
    public async Task A_plan_for_a_coming_date_stores_nothing_and_a_break_can_be_begun_now()
    {
        var facts = await PumpStation.RegisterAsync(Api, LimitedPumps.Design());
        var panel = Visit.Panel("Plan a break");
        var coming = DateTime.UtcNow.AddDays(20).ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture);
        await Visit.OpenAsync($"/asset?id={facts.Asset}");

        await panel.GetByLabel("The break begins").FillAsync(coming);
        await Visit.PressAsync("Work out a plan");
        await Visit.SeeAsync("The usage a day is needed");
        await Visit.EnterAsync("Usage a day until then, h", "10");
        await Visit.PressAsync("Work out a plan");

        await Visit.SeeAsync("assuming 10\u00A0h a day");
        await Expect(Visit.Figure("Cost")).ToHaveTextAsync("1,600.00 EUR");
        await Expect(Visit.Row("Plan a break", "would pass the limit “life”")).ToHaveCountAsync(4);
        await Expect(Visit.Button("Begin the break now")).ToHaveCountAsync(0);
        Assert.Empty(await Api.ListAsync($"/v1/plans?asset={facts.Asset}"));

        await panel.GetByLabel("The break begins").FillAsync("");
        await Expect(Visit.Figure("Cost")).ToHaveCountAsync(0);
        await Visit.PressAsync("Work out a plan", "Begin the break now", "Begin it, and issue its plan");
        await Expect(Visit.Row("Missions and plans", "0.00 EUR")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_design_that_counts_days_asks_since_when_and_its_asset_shows_its_state_at_another_time()
    {
        var design = PumpStation.Design();
        design["usage"] = JsonNode.Parse("""{"unit":"days","source":"calendar"}""");
        await Api.PutAsync("/v1/designs/sluice", design);
        var form = Visit.Panel("Register an asset");
        await Visit.OpenAsync("/models?asset=sluice-1");

        await Expect(form.GetByLabel("In this state since")).ToHaveCountAsync(0);
        await form.GetByLabel("Design").SelectOptionAsync("sluice");
        await form.GetByLabel("In this state since").FillAsync("2020-01-01T00:00");
        await form.GetByText("Components that do not start as the design says").ClickAsync();
        await Visit.Field("Component").FillAsync("b");
        await Visit.Field("Component").PressAsync("Enter");
        await Visit.EnterAsync("Age, days", "100");
        await Visit.PressAsync("Register it");
        await Visit.Page.GetByLabel("As it stood at").FillAsync("2020-01-31T12:00");
        await Visit.PressAsync("Show its state then");

        await Expect(Visit.Figure("Time in service")).ToHaveTextAsync("30.5 days");
        await Visit.SeeAsync("This is its state on 31 Jan 2020, 12:00 UTC");
        await Visit.SeeAsync("130.5");
    }

    [Fact]
    public async Task An_asset_is_retired_found_returned_and_removed_and_only_then_can_its_design_be_archived()
    {
        // Early in the alphabet, to be on the first page of the designs.
        var facts = await PumpStation.RegisterAsync(Api, asset: "0-dredger");
        var archive = Visit.Row("Designs", facts.Asset).GetByRole(AriaRole.Button, new() { Name = "Archive" });
        await Visit.OpenAsync("/models");
        await archive.ClickAsync();
        await Expect(Visit.Panel("Designs").GetByRole(AriaRole.Alert)).ToContainTextAsync("in service");

        await Visit.OpenAsync($"/asset?id={facts.Asset}");
        await Visit.PressAsync("Retire it", "Retire it, and close its alerts");
        await Visit.SeeAsync("It was retired on");
        await Visit.Link("Fleet").ClickAsync();
        await Visit.Link("see those retired").ClickAsync();
        await Visit.Row("Out of service", facts.Asset).GetByRole(AriaRole.Link).ClickAsync();
        await Visit.PressAsync("Return it to service", "Yes, it was never retired");
        await Expect(Visit.Link("Record a failure")).ToBeVisibleAsync();
        await Visit.PressAsync("Remove it", "Remove its registration");
        await Visit.SeeAsync($"{facts.Asset} is removed.");

        await Visit.Link("Models").ClickAsync();
        await archive.ClickAsync();
        await Visit.Row("Designs", facts.Asset).GetByRole(AriaRole.Button, new() { Name = "Restore" }).ClickAsync();
        await Expect(archive).ToBeVisibleAsync();
    }
}
