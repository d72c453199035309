using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class WhatIfTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    private ILocator Actions => Visit.Panel("What to do, and why").Locator("tbody td:first-child");

    [Fact]
    public async Task Changes_are_solved_at_once_and_stored_only_when_issued_and_revisions_compare()
    {
        var facts = await OpenPlanAsync();
        await Expect(Actions).ToHaveTextAsync(["repair a"]);
        await Visit.SeeAsync("0 % without it; the target is 90.0 %");

        await Visit.PressAsync("Forbid repair of a");
        await Expect(Actions).ToHaveTextAsync(["repair b"]);
        await Visit.Field("Component").FillAsync("d");
        await Visit.Field("Rule").SelectOptionAsync(new SelectOptionValue { Label = "Pin replace" });
        await Expect(Visit.Figure("Cost")).ToHaveTextAsync("440.00");
        await Expect(Visit.Figure("Work ends after")).ToHaveTextAsync("6 h");
        await Visit.EnterAsync("Crew", "2");
        await Expect(Visit.Figure("Work ends after")).ToHaveTextAsync("4 h");
        await Expect(Visit.Panel("Schedule").Locator(".lane")).ToHaveCountAsync(2);
        await Expect(Visit.Button("Approve")).ToBeDisabledAsync();
        Assert.Single(await Api.ListAsync($"/v1/plans?asset={facts.Asset}"));

        await Visit.PressAsync("Issue and approve");

        await Visit.SeeAsync("Revision 2 is issued and approved.");
        var issued = (await Api.ListAsync($"/v1/plans?asset={facts.Asset}"))[0];
        Assert.Equal(
            (440, 2, "approved"),
            ((int)issued["cost"]!, (int)issued["crew"]!, (string?)issued["approval"]!["status"])
        );
        await Expect(Visit.Panel("Revisions").Locator("tbody tr:has(.changed)").Filter(new() { HasText = "no work" }))
            .ToHaveTextAsync(
                ["a repair no work", "b no work repair", "d no work replace"],
                new() { UseInnerText = true }
            );
        await Expect(Visit.Panel("What if").GetByRole(AriaRole.Listitem))
            .ToContainTextAsync(["d must get replace", "a must not get repair"]);
    }

    [Fact]
    public async Task A_plan_that_looks_ahead_says_what_is_for_later_and_claims_no_proof()
    {
        var facts = await PumpStation.RegisterAsync(Api, RemotePumps.Design());
        await SendAsync(facts.MissionEnded(1, "m1"));
        await Visit.OpenAsync($"/plan?id={(await Api.ListAsync($"/v1/plans?asset={facts.Asset}"))[0]["id"]}");

        await Visit.SeeAsync("For later: not needed for this mission; doing it now saves about");
        await Visit.SeeAsync("one break at a time would cost about");
        await Visit.PressAsync("Forbid replace of booster");

        await Expect(Actions).ToHaveTextAsync(["replace intake"]);
        await Expect(Visit.Page.Locator(".trial > .notice")).ToContainTextAsync("Looks ahead");
    }

    [Fact]
    public async Task The_front_shows_every_efficient_plan_on_request_and_stays_beside_that_of_a_what_if()
    {
        await OpenPlanAsync();
        var front = Visit.Panel("What each budget buys");

        await front.GetByLabel("Show every efficient plan").CheckAsync();
        await Expect(front).ToContainTextAsync("Every efficient plan within this break");
        await Expect(front).Not.ToContainTextAsync("Before the what-if");
        await Visit.EnterAsync("Break, hours", "2");

        await Expect(front).ToContainTextAsync("Before the what-if");
    }

    [Theory]
    [InlineData("Budget", "39", "Raise the budget to 40.00")]
    [InlineData("Break, hours", "0.5", "Lengthen the break to 1")]
    [InlineData("Target reliability, %", "99.999", "Shorten the mission")]
    [InlineData("Target reliability, %", "99.999", "Accept the most reliable plan")]
    public async Task Each_remedy_for_an_impossible_plan_gives_one(string field, string value, string remedy)
    {
        await OpenPlanAsync();

        await Visit.EnterAsync(field, value);
        await Visit.Page.GetByRole(AriaRole.Button, new() { Name = $"Try it: {remedy}" }).ClickAsync();

        await Expect(Visit.Page.Locator(".trial > .notice")).ToContainTextAsync("Proved optimal");
    }

    [Fact]
    public async Task A_limit_in_days_shows_its_date_and_an_earlier_next_break_is_offered_where_no_plan_meets_it()
    {
        var design = LimitedPumps.Design();
        design["types"]!["pump"]!["limits"] = JsonNode.Parse("""[{"id":"survey","days":10}]""");
        design["mission"]!["days"] = 30;
        await Api.PutAsync("/v1/designs/lock", design);
        await Api.PutAsync("/v1/assets/lock-1", new { design = "lock", since = Facts.TimeAt(0) });
        await SendAsync(new Facts("lock-1").MissionEnded(24, "m1"));
        await Visit.OpenAsync("/asset?id=lock-1");

        await Expect(Visit.Row("Hard limits", "11 Jan 2020")).ToHaveCountAsync(4);
        await Visit.Link("After m1").ClickAsync();
        await Visit.Page.GetByRole(AriaRole.Button, new() { Name = "Try it: Have the next break" }).ClickAsync();

        await Expect(Visit.Page.Locator(".trial > .notice")).ToContainTextAsync("Proved optimal");
    }

    [Fact]
    public async Task A_change_that_is_refused_says_why_and_leaves_the_issued_plan_on_show()
    {
        await OpenPlanAsync();

        await Visit.EnterAsync("Target reliability, %", "120");

        await Expect(Visit.Panel("What if").GetByRole(AriaRole.Alert)).ToContainTextAsync("minReliability");
        await Expect(Actions).ToHaveTextAsync(["repair a"]);
    }

    // One of the two failed pumps must be repaired, and a is the younger.
    private async Task<Facts> OpenPlanAsync()
    {
        var design = PumpStation.Design();
        design["requireApproval"] = true;
        var facts = await PumpStation.RegisterAsync(Api, design);
        await SendAsync(facts.Failure(1, "a"), facts.Meter(2, 100), facts.Failure(3, "b"), facts.MissionEnded(5, "m1"));
        await Visit.OpenAsync($"/plan?id={(await Api.ListAsync($"/v1/plans?asset={facts.Asset}"))[0]["id"]}");
        return facts;
    }
}
