using Microsoft.Playwright;
using SelMaint.StandIns;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class OperationsPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_waiting_fact_counts_once_its_asset_is_registered_and_either_side_of_a_conflict_can_be_chosen()
    {
        await Api.PutAsync("/v1/designs/tug", PumpStation.Design());
        var facts = new Facts("tug-1");
        await SendAsync(facts.Meter(1, 50), facts.Meter(1, 55));
        await Visit.OpenAsync("/operations");

        await Visit
            .Row("Waiting facts", "Meter at 50")
            .GetByRole(AriaRole.Link, new() { Name = "Register the asset" })
            .ClickAsync();
        await Visit.Panel("Register an asset").GetByLabel("Design").SelectOptionAsync("tug");
        await Visit.PressAsync("Register it");
        await Expect(Visit.Figure("Meter")).ToHaveTextAsync("50");
        await Visit.Link("See why").ClickAsync();
        await Expect(Visit.Row("Facts, the newest first", "Meter at")).ToContainTextAsync(["Meter at 55"]);
        await Visit.Link("Operations").ClickAsync();
        await Expect(Visit.Row("Facts set aside", "tug-1")).ToHaveCountAsync(1);
        await Visit.PressAsync("Count this one", "Retract its rivals for good");

        await Expect(Visit.Row("Facts set aside", "tug-1")).ToHaveCountAsync(0);
        Assert.Equal(55, (double)(await Api.GetAsync("/v1/assets/tug-1"))["meter"]!);
    }

    [Fact]
    public async Task A_sample_that_was_set_aside_counts_once_it_is_confirmed()
    {
        var facts = await PumpStation.RegisterAsync(Api);
        await SendAsync(facts.Sensor(1, "a", 2_000));
        var row = Visit.Row("Facts set aside", facts.Asset);
        await Visit.OpenAsync("/operations");

        await row.GetByRole(AriaRole.Button, new() { Name = "Confirm" }).ClickAsync();
        await Visit.PressAsync("Yes, it is true");

        await Expect(row).ToHaveCountAsync(0);
        await Visit.OpenAsync($"/component?asset={facts.Asset}&id=a");
        await Visit.SeeAsync("times over a million from sensors");
    }

    [Fact]
    public async Task A_failing_delivery_shows_its_cause_and_is_tried_again_on_request()
    {
        // Its own next try is far off, so only the button can make it succeed.
        await using var receiver = new WebhookReceiver { Refusal = _ => new Reply(503), RetryAfter = "3000" };
        var facts = await PumpStation.RegisterAsync(Api);
        await Api.PutAsync($"/v1/subscriptions/{facts.Asset}", receiver.Subscription(facts.Asset));
        await SendAsync(facts.MissionEnded(1, "m1"));
        await Visit.OpenAsync("/operations");

        await Expect(Visit.Row("Deliveries", facts.Asset)).ToContainTextAsync("503");
        receiver.Refusal = _ => null;
        await Visit
            .Row("Deliveries", facts.Asset)
            .GetByRole(AriaRole.Button, new() { Name = "Try again now" })
            .ClickAsync();

        await Expect(Visit.Row("Deliveries", facts.Asset)).ToHaveCountAsync(0);
        Assert.Equal("plan.published", Assert.Single(receiver.Received).Name);
        await Api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");
    }
}
