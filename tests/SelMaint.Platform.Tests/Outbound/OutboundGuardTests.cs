using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using SelMaint.Platform.Outbound;

namespace SelMaint.Platform.Tests.Outbound;

/// <summary>Against the test's own loopback server, which every name resolves to.</summary>
public sealed class OutboundGuardTests : IAsyncLifetime
{
    private readonly WebApplication server;
    private int requests;

    public OutboundGuardTests()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(http =>
        {
            Interlocked.Increment(ref requests);
            http.Response.StatusCode = http.Request.Path == "/moved" ? 307 : 200;
            http.Response.Headers.Location = "/";
            return http.Request.Path == "/silent"
                ? Task.Delay(Timeout.Infinite, http.RequestAborted)
                : http.Response.WriteAsync(new string('x', http.Request.Path == "/large" ? 2_000 : 2));
        });
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => await server.StartAsync();

    public ValueTask DisposeAsync() => server.DisposeAsync();

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("[::ffff:127.0.0.1]")]
    [InlineData("2130706433")]
    [InlineData("plant.test")]
    public async Task A_loopback_server_is_not_reached_unless_allowed(string host)
    {
        var error = await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync(Guard("other.test"), host, "/"));

        Assert.Contains(
            "a loopback address, which SelMaint calls only if it was started with --allow-host",
            OutboundGuard.Explain(error)
        );
        Assert.Equal(0, requests);
    }

    [Theory]
    [InlineData("127.0.0.1", "127.0.0.1")]
    [InlineData("127.0.0.0/8", "plant.test")]
    [InlineData("plant.test", "plant.test")]
    public async Task An_allowed_host_is_reached(string entry, string host) =>
        Assert.Equal(HttpStatusCode.OK, await GetAsync(Guard(entry), host, "/"));

    [Fact]
    public async Task A_name_is_checked_again_for_each_connection()
    {
        var answers = new Queue<string>(["127.0.0.1", "127.0.0.2"]);
        var guard = new OutboundGuard(new AllowedHosts("127.0.0.1"), (_, _) =>
            Task.FromResult<IPAddress[]>([IPAddress.Parse(answers.Dequeue())])
        );

        Assert.Equal([IPAddress.Loopback], await guard.ResolveAsync("plant.test", Cancellation));
        await Assert.ThrowsAsync<BlockedHostException>(() => guard.ResolveAsync("plant.test", Cancellation));
    }

    [Fact]
    public async Task A_redirect_is_not_followed()
    {
        Assert.Equal(HttpStatusCode.TemporaryRedirect, await GetAsync(Guard("127.0.0.1"), "127.0.0.1", "/moved"));
        Assert.Equal(1, requests);
    }

    [Theory]
    [InlineData("/large", 60_000, "larger than")]
    [InlineData("/silent", 200, "No answer")]
    public async Task An_answer_is_bounded_in_size_and_time(string path, int milliseconds, string cause) =>
        Assert.Contains(
            cause,
            OutboundGuard.Explain(
                await Assert.ThrowsAnyAsync<Exception>(() =>
                    GetAsync(Guard("127.0.0.1"), "127.0.0.1", path, milliseconds)
                )
            )
        );

    [Theory]
    [InlineData("https://plant.test/hook?a=b", null)]
    [InlineData("ftp://plant.test/", "must look like")]
    [InlineData("/hook", "must look like")]
    [InlineData("https://me:password@plant.test/", "must not hold a user name")]
    [InlineData("http://localhost:1/", "--allow-host localhost")]
    [InlineData("http://[::1]/", "--allow-host ::1")]
    public void A_url_is_checked_when_it_is_configured(string url, string? cause)
    {
        Assert.Equal(cause is null, Guard().TryReadUrl(url, out _, out var fault));
        Assert.Contains(cause ?? "", fault ?? "");
    }

    private static OutboundGuard Guard(params string[] allowed) =>
        new(new AllowedHosts(allowed), (_, _) => Task.FromResult<IPAddress[]>([IPAddress.Loopback]));

    private async Task<HttpStatusCode> GetAsync(
        OutboundGuard guard,
        string host,
        string path,
        int milliseconds = 60_000
    )
    {
        using var client = guard.CreateClient(TimeSpan.FromMilliseconds(milliseconds), maxResponseBytes: 1_000);
        using var response = await client.GetAsync(
            $"http://{host}:{new Uri(server.Urls.Single()).Port}{path}",
            Cancellation
        );
        return response.StatusCode;
    }
}
