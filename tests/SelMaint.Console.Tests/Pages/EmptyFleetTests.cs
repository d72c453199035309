namespace SelMaint.Console.Tests.Pages;

/// <summary>On a server of its own, in which no other test can have registered an asset.</summary>
public sealed class EmptyFleetTests(OpenConsole console, Chromium chromium)
    : PageTests(console, chromium),
        IClassFixture<OpenConsole>
{
    [Fact]
    public async Task A_silent_feed_shows_on_the_wall_of_an_empty_fleet_and_what_it_could_not_read_can_be_discarded()
    {
        await using var broker = await Mosquitto.StartAsync();
        await Api.PutAsync(
            "/v1/feeds/quay",
            new
            {
                kind = "mqtt",
                url = broker.Url,
                username = Mosquitto.Username,
                password = broker.Password,
                topics = "quay/{asset}/meter",
                silentAfterSeconds = 1,
            }
        );
        Assert.Empty(await Api.ListAsync("/v1/assets"));
        await Visit.OpenAsync("/");

        await Expect(Visit.Row("Silent or failing feeds", "quay")).ToContainTextAsync("Connected");
        await broker.PublishAsync("quay/crane/meter", "<b>many</b>");
        await Visit.Link("quay").ClickAsync();
        await Expect(Visit.Panel("Unreadable messages of quay")).ToContainTextAsync("quay/crane/meter");
        await Visit.PressAsync("Read all again");
        await Visit.SeeAsync("0 read, and 1 still unreadable.");
        await Visit.PressAsync("Discard all", "Discard 1 for good");

        await Expect(Visit.Panel("Unreadable messages of quay")).ToHaveCountAsync(0);
    }
}
