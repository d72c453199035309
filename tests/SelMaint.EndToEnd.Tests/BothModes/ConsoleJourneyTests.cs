using Microsoft.Playwright;
using SelMaint.StandIns;
using static Microsoft.Playwright.Assertions;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace SelMaint.EndToEnd.Tests.BothModes;

public abstract class ConsoleJourneyTests(ModeFixture fixture, Chromium chromium) : InBothModes(fixture)
{
    protected Chromium Browser => chromium;

    [Fact]
    public async Task An_alert_leads_to_a_plan_that_is_approved_sent_and_done_and_so_closes()
    {
        var design = PumpStation.Design();
        design["requireApproval"] = true;
        design["minReliability"] = 0.995;
        var facts = await PumpStation.RegisterAsync(Api, design);
        await using var receiver = new WebhookReceiver();
        await Api.PutAsync($"/v1/subscriptions/{facts.Asset}", receiver.Subscription(facts.Asset));
        await using var visit = await chromium.VisitAsync(Api.Url);
        await visit.OpenAsync("/");

        // Later than any other test's, so that it heads the lists.
        var hour = Math.Floor((DateTime.UtcNow - new DateTime(2020, 1, 1)).TotalHours) - 1;
        await SendAsync(facts.Sensor(hour - 9, "a", 8), facts.Meter(hour, 200), facts.MissionEnded(hour, "m1"));
        await visit
            .Panel("Open alerts")
            .GetByRole(AriaRole.Row)
            .Filter(new() { HasText = facts.Asset })
            .GetByRole(AriaRole.Link)
            .ClickAsync();
        await visit.SeeAsync("The advice is to service it.");
        await visit.Link("See the asset's latest plan").ClickAsync();
        await Expect(visit.Panel("What to do, and why").Locator("tbody td:first-child")).ToHaveTextAsync(["service a"]);
        await Expect(visit.Panel("What each budget buys")).ToContainTextAsync("This plan");
        await visit.EnterAsync("Note", "Parts are in");
        await visit.PressAsync("Approve");

        await Expect(visit.Panel("Decision")).ToContainTextAsync("Approved by local");
        await Expect(
                visit
                    .Panel("Delivery")
                    .GetByRole(AriaRole.Row, new() { Name = $"{facts.Asset} selmaint.plan.published" })
            )
            .ToContainTextAsync("Delivered");
        Assert.Equal(
            "Parts are in",
            (string?)receiver.Received.Single(each => each.Name == "plan.published").Data["approval"]!["note"]
        );

        await visit.PressAsync("Report as done", "Yes, this work is done");
        await visit.SeeAsync("All of this plan's work is done.");
        await visit.Link("a").ClickAsync();
        await Expect(visit.Figure("Effective age")).ToHaveTextAsync("20");
        await Expect(visit.Panel("Maintenance history")).ToContainTextAsync("200 → 20");
        await visit.Link(facts.Asset).ClickAsync();
        await visit.SeeAsync("No alert is open.");
        Assert.Empty(visit.Faults);
        await Api.InsistAsync(HttpMethod.Delete, $"/v1/subscriptions/{facts.Asset}");
    }

    [Fact]
    public async Task The_first_page_comes_whole_from_the_server()
    {
        await PumpStation.RegisterAsync(Api);

        var page = await Api.InsistAsync(HttpMethod.Get, "/");

        Assert.Equal("text/html", page.ContentType);
        Assert.True(
            System.Text.RegularExpressions.Regex.IsMatch(page.Text, """<a href="/asset\?id=[^"]+">"""),
            page.Text
        );
    }

    [Collection(EmbeddedMode.Name)]
    public sealed class Embedded(EmbeddedFixture fixture, Chromium chromium) : ConsoleJourneyTests(fixture, chromium);

    [Collection(ClusterMode.Name)]
    public sealed class Cluster(ClusterFixture fixture, Chromium chromium) : ConsoleJourneyTests(fixture, chromium)
    {
        [Fact]
        public async Task A_parked_message_is_shown_with_its_cause_and_can_be_discarded()
        {
            await using var outside = await OutsideConsumer.ConnectAsync(
                ((ClusterInstallation)Fixture.Installation).RabbitMq
            );
            await using var visit = await Browser.VisitAsync(Api.Url);
            await visit.OpenAsync("/operations");

            await RabbitMQ.Client.IChannelExtensions.BasicPublishAsync(
                outside.Channel,
                "",
                "selmaint.fleet.facts",
                "not json"u8.ToArray(),
                TestContext.Current.CancellationToken
            );
            await visit.PressAsync("Discard", "Discard it for good");

            await visit.SeeAsync("The message is discarded.");
            Assert.Empty(await Api.ListAsync("/v1/parked-messages"));
        }
    }
}
