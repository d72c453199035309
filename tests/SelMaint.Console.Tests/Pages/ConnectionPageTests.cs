using Microsoft.Playwright;
using SelMaint.StandIns;

namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class ConnectionPageTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    [Fact]
    public async Task A_feed_is_tested_previewed_and_stored_by_form_and_a_topic_is_ignored_in_one_click()
    {
        const string Metric = """{"fields":{"heat":71},"tags":{"host":"tern"},"timestamp":1767873600}""";
        await using var broker = await Mosquitto.StartAsync();
        await broker.PublishAsync("ships/engine", Metric, retain: true);
        await Visit.OpenAsync("/feed");
        await Visit.EnterAsync("Name of the feed", "harbour");
        await Visit.EnterAsync("Address", broker.Url);
        await Visit.PressAsync("Test the connection");
        await Visit.SeeAsync("Topics: is required");

        await Visit.Page.GetByRole(AriaRole.Textbox, new() { Name = "Topics", Exact = true }).FillAsync("ships/+");
        await Visit.Field("Sent by").SelectOptionAsync("telegraf");
        await Visit.PressAsync("Test the connection");
        await Visit.SeeAsync("has no asset");
        await Visit.PressAsync("Use it for the preview");
        await Visit.Page.GetByText("Where a message has its readings").ClickAsync();
        await Visit.EnterAsync("Asset", "$.tags.host");
        await Visit.PressAsync("Show its facts");
        await Expect(Visit.Row("Preview", "tern")).ToContainTextAsync("heat of the asset at 71");
        await Visit.PressAsync("Store the feed");
        await Expect(Visit.Row("Feeds", "harbour")).ToContainTextAsync("Connected");

        await broker.PublishAsync("ships/status", "running");
        await Visit.Row("Unreadable messages of harbour", "ships/status").GetByText("Ignore this topic").ClickAsync();

        await Expect(Visit.Panel("Unreadable messages of harbour")).ToHaveCountAsync(0);
        Assert.Equal(
            "ships/status",
            (string?)(await Api.GetAsync("/v1/feeds/harbour"))["settings"]!["ignoreTopics"]![0]
        );
        await Visit.Link("harbour").ClickAsync();
        await Visit.PressAsync("Remove the feed", "Remove it for good");
        await Visit.SeeAsync("The feed harbour is removed.");
        await SendAsync(Facts.Retraction((await Api.ListAsync("/v1/facts?asset=tern"))[0]["fact"]!.AsObject()));
    }

    [Fact]
    public async Task A_webhook_is_tested_and_stored_by_form_with_a_secret_that_the_page_makes()
    {
        await using var receiver = new WebhookReceiver();
        await Visit.OpenAsync("/subscription");
        await Visit.EnterAsync("Name of the subscription", "office");
        await Visit.EnterAsync("Address", $"{receiver.Url}/hook");
        await Visit.PressAsync("Make a new secret");
        receiver.Secret = await Visit.Panel("Signing secret").Locator("pre").InnerTextAsync();

        await Visit.PressAsync("Test the connection");
        await Visit.SeeAsync("The test event was taken.");
        await Visit.PressAsync("Store the subscription");
        await Visit.Row("Subscriptions", "office").GetByRole(AriaRole.Link).ClickAsync();
        await Visit.PressAsync("Test the connection");
        await Visit.SeeAsync("The test event was taken.");
        await Visit.PressAsync("Remove the subscription", "Remove it, with its deliveries");

        await Visit.SeeAsync("The subscription office is removed.");
        Assert.Equal(2, receiver.Received.Count(webhook => webhook.Name == "subscription.tested"));
    }
}
