using System.Net;

namespace SelMaint.Console.Tests.Pages;

/// <summary>The console's calls come from its own machine, so it must turn away whatever the API would.</summary>
[Collection(OpenConsole.Name)]
[Trait("Starts", "Processes")]
public sealed class OtherSiteTests(OpenConsole console)
{
    [Theory]
    [InlineData("Origin", "https://page.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Host", "rebound.example")]
    [InlineData("X-Forwarded-For", "192.0.2.7")]
    public async Task Without_keys_no_page_or_live_connection_opens_for_a_stranger(string header, string value)
    {
        using var stranger = new Testing.Api(console.Installation.Api.Url);
        stranger.Http.DefaultRequestHeaders.Add(header, value);

        foreach (
            var (method, path) in new[]
            {
                (HttpMethod.Get, "/"),
                (HttpMethod.Get, "/_blazor"),
                (HttpMethod.Post, "/_blazor/negotiate"),
            }
        )
        {
            Assert.Equal((path, HttpStatusCode.Forbidden), (path, (await stranger.TryAsync(method, path)).Status));
        }
    }

    [Fact]
    public async Task A_link_from_another_site_opens_a_page_but_not_the_api()
    {
        using var browser = new Testing.Api(console.Installation.Api.Url);
        browser.Http.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        browser.Http.DefaultRequestHeaders.Add("Sec-Fetch-Dest", "document");

        var page = await browser.TryAsync(HttpMethod.Get, "/");

        Assert.Equal(HttpStatusCode.OK, page.Status);
        Assert.Contains("frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.TryAsync(HttpMethod.Get, "/v1/assets")).Status);
    }
}
