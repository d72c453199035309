using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class HistoryPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    private const string Listed = "Facts, the newest first";
    private const string Changed = "What that changed";

    [Fact]
    public async Task A_mistyped_reading_is_corrected_and_the_page_says_what_that_changed()
    {
        var facts = await PumpStation.RegisterAsync(Api, LimitedPumps.Design());
        await SendAsync(facts.Meter(1_000, 900), facts.MissionEnded(1_001, "m1"), facts.Meter(1_002, 95));
        await Visit.OpenAsync($"/asset?id={facts.Asset}");

        await Visit.Link("History of facts").ClickAsync();
        await PressAsync("Meter at 900 h", "Correct");
        await Visit.PressAsync("Store the correction");
        await Visit.SeeAsync("This is the fact as it stands.");
        await Visit.EnterAsync("Meter reading, h", "90");
        await Visit.PressAsync("Store the correction");

        await Expect(Change("Meter")).ToHaveTextAsync(["900 h", "95 h"]);
        await Expect(Change("a: age")).ToHaveTextAsync(["900 h", "95 h"]);
        await Expect(Change("Alert on a")).ToContainTextAsync(["Open since", "None"]);
        await Expect(Change("Plan after m1")).ToContainTextAsync(["4 actions for 1,600.00 EUR", "no work"]);
        await Expect(Visit.Row(Changed, "Meter at 95 h").Locator("td")).ToHaveTextAsync(["Set aside", "Counted"]);

        await PressAsync("Meter at 90 h", "Correct");
        await Visit.EnterAsync("Meter reading, h", "900");
        await Visit.PressAsync("Store the correction");
        await Visit.SeeAsync("a retraction is final");
        Assert.Single(await Api.ListAsync($"/v1/facts?asset={facts.Asset}&status=retracted"));
    }

    [Fact]
    public async Task An_unlikely_reading_counts_once_confirmed_and_retracting_an_ignored_one_changes_nothing()
    {
        var facts = await PumpStation.RegisterAsync(Api, LimitedPumps.Design());
        await SendAsync(facts.Meter(10, 10), facts.Meter(11, 5), facts.Meter(12, 120), facts.Sensor(13, "a", -9999));
        await Visit.OpenAsync($"/history?asset={facts.Asset}&status=setAside");

        await PressAsync("Meter at 5 h", "Retract", "Retract it for good");
        await Visit.SeeAsync("It changed nothing else.");
        await PressAsync("Meter at 120 h", "Confirm", "Yes, it is true");
        await Expect(Change("Meter")).ToHaveTextAsync(["10 h", "120 h"]);
        await PressAsync("vibration of a", "Retract", "Retract it for good");

        await Visit.SeeAsync("No fact matches.");
    }

    [Fact]
    public async Task A_fact_sent_under_a_wrong_name_is_moved_to_its_asset()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        var mistyped = new Facts(facts.Asset.ToUpperInvariant());
        await SendAsync(mistyped.Meter(1, 40));
        await Visit.OpenAsync($"/history?asset={mistyped.Asset}");

        await Visit.SeeAsync("is not registered, so none of its facts counts");
        await PressAsync("Meter at 40", "Correct");
        await Visit.Field("Asset").FillAsync(facts.Asset);
        await Visit.PressAsync("Store the correction");
        await Visit.Link($"The right fact is in the history of {facts.Asset}").ClickAsync();

        await Expect(Visit.Row(Listed, "Meter at 40")).ToContainTextAsync(["Counted"]);
        await Api.SettleAsync();
        Assert.Contains(await Api.ListAsync($"/v1/facts?asset={mistyped.Asset}"), stored =>
            (bool?)stored["fact"]!["retract"] == true && (int)stored["fact"]!["meter"]! == 40
        );
        Assert.Empty(await Api.ListAsync($"/v1/facts?asset={mistyped.Asset}&status=waiting"));
    }

    [Fact]
    public async Task Facts_are_paged_from_the_newest_and_filtered()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync([
            .. Enumerable.Range(3, 25).Select(hour => facts.Meter(hour, hour)),
            facts.Failure(1, "a"),
            facts.Failure(2, "b"),
            facts.Maintenance(2, "a", "polish"),
        ]);
        var shown = Visit.Panel(Listed).Locator("tbody td:nth-child(2)");
        await Visit.OpenAsync($"/history?asset={facts.Asset}");

        await Expect(shown).ToHaveTextAsync(Enumerable.Range(3, 25).Reverse().Select(hour => $"Meter at {hour}"));
        await Visit.PressAsync("Next");
        await Expect(shown).ToHaveTextAsync(["polish of a", "Failure of b", "Failure of a"]);
        await Visit.Field("Of component").SelectOptionAsync("a");
        await Expect(shown).ToHaveTextAsync(["polish of a", "Failure of a"]);
        await Visit.Field("With status").SelectOptionAsync("Waiting");
        await Expect(shown).ToHaveTextAsync(["polish of a"]);
        await Visit.Field("Of kind").SelectOptionAsync("Failure");
        await Visit.SeeAsync("No fact matches.");
    }

    private ILocator Change(string what) =>
        Visit
            .Panel(Changed)
            .GetByRole(AriaRole.Row)
            .Filter(new() { Has = Visit.Page.GetByRole(AriaRole.Rowheader, new() { Name = what, Exact = true }) })
            .Locator("td");

    private async Task PressAsync(string fact, params string[] buttons)
    {
        foreach (var name in buttons)
        {
            await Visit.Row(Listed, fact).GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();
        }
    }
}
