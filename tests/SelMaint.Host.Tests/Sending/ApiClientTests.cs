using Microsoft.AspNetCore.Http;
using SelMaint.Contracts.Api.Client;
using SelMaint.Host.Api;
using static SelMaint.Host.Tests.Sending.StandInServer;

namespace SelMaint.Host.Tests.Sending;

public class ApiClientTests
{
    private readonly List<double> pauses = [];

    [Fact]
    public async Task It_waits_as_long_as_it_is_told_and_repeats_a_lost_request()
    {
        await using var server = await StartAsync(
            Status(429, header: "Retry-After", value: "7"),
            Status(503),
            DropConnection
        );
        Assert.Equal(1, await PostAsync(server.Url));
        Assert.Equal([7, 0.5, 0.25], pauses);
        Assert.Equal(Enumerable.Repeat("{}\n", 4), server.Requests.Select(request => request.Body));
    }

    [Fact]
    public async Task Its_tries_are_bounded()
    {
        await using var dropping = await StartAsync([.. Enumerable.Repeat<RequestDelegate>(DropConnection, 100)]);
        Assert.Contains("stopped answering", await FailureAsync(dropping.Url));
        Assert.Equal(8, dropping.Requests.Count);

        await using var busy = await StartAsync([.. Enumerable.Repeat(Status(503), 100)]);
        Assert.Contains("stays busy", await FailureAsync(busy.Url));
        Assert.Equal(30, busy.Requests.Count);
    }

    [Fact]
    public async Task It_follows_no_redirect()
    {
        await using var server = await StartAsync(Status(307, header: "Location", value: "/elsewhere"));
        Assert.Contains("redirects to /elsewhere, which is not followed", await FailureAsync(server.Url));
        Assert.Single(server.Requests);
    }

    [Theory]
    [InlineData(401, "", "needs a key")]
    [InlineData(404, "<html>", "has no /v1/facts; check --url")]
    [InlineData(500, """{"detail":"disk\u001b full"}""", "failed (500: disk  full)")]
    [InlineData(200, "<html>", "is it a SelMaint server?")]
    [InlineData(200, "{}", "is it a SelMaint server?")]
    public async Task It_explains_a_failure(int status, string body, string message)
    {
        await using var server = await StartAsync(Status(status, body));
        Assert.Contains(message, await FailureAsync(server.Url));
    }

    [Fact]
    public async Task It_says_how_to_start_an_absent_server()
    {
        // Bound but not listening, so the port refuses connections and nobody else can take it.
        using var port = new System.Net.Sockets.TcpClient(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        Assert.Contains("selmaint serve", await FailureAsync($"http://{port.Client.LocalEndPoint}"));
        Assert.Equal([0.25, 0.5], pauses);
    }

    private async Task<string> FailureAsync(string url) =>
        (await Assert.ThrowsAsync<ApiException>(() => PostAsync(url))).Message;

    private async Task<long> PostAsync(string url)
    {
        using var transport = new RetryingTransport(new Uri(url))
        {
            Pause = (pause, _) =>
            {
                pauses.Add(pause.TotalSeconds);
                return Task.CompletedTask;
            },
        };
        var lines = ApiBody.JsonLines("{}\n"u8.ToArray());
        var receipt = await new ApiClient(transport).PostFactsAsync(lines, null, TestContext.Current.CancellationToken);
        return receipt.Accepted;
    }
}
