namespace SelMaint.Console.Tests.Pages;

[Collection(OpenConsole.Name)]
public sealed class ConnectingTests(OpenConsole console, Chromium chromium) : PageTests(console, chromium)
{
    // Otherwise the connection, which was begun for the old page, would draw that under the new address.
    [Fact]
    public async Task A_link_that_is_followed_while_the_page_connects_loads_a_page_of_its_own()
    {
        var isConnecting = new TaskCompletionSource();
        await Visit.Page.RouteWebSocketAsync("**/_blazor", _ => isConnecting.TrySetResult());
        await Visit.Page.GotoAsync("/record");
        await isConnecting.Task;
        await Visit.Page.EvaluateAsync("window.isOldPage = true");

        await Visit.Link("Import").ClickAsync();

        await Visit.SeeAsync("Start from an export");
        Assert.False(await Visit.Page.EvaluateAsync<bool>("'isOldPage' in window"));
    }
}
