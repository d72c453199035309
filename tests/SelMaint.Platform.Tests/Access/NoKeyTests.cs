using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

public sealed class NoKeyTests
{
    [Fact]
    public async Task The_machines_own_user_is_served_until_the_first_key_is_made()
    {
        await using var server = await GuardedServer.RunAsync();

        Assert.Equal("local", (await server.CallAsync("/v1/admin")).Text);
        Assert.Equal("local", (await server.CallAsync("/v1/admin", "a-key-of-some-other-server")).Text);
        (await server.CallAsync("/metrics", null, "Host: rebound.example")).AssertRefused(403, "Host header");
        (await server.CallAsync("/v1/read", null, "Origin: https://page.example")).AssertRefused(
            403,
            "selmaint keys create"
        );

        var key = await server.AddKeyAsync("first", Scope.Read);

        await Eventually.TrueAsync("a key is needed", async () => await server.StatusAsync("/v1/read") == 401);
        Assert.Equal(
            "first",
            (await server.CallAsync("/v1/read", key, "Host: selmaint.example", "X-Forwarded-For: 192.0.2.1")).Text
        );
    }

    [Theory]
    [InlineData("127.0.0.1", "Host: 127.0.0.1:5080", null)]
    [InlineData("::1", "Host: [::1]:5080", null)]
    [InlineData("::ffff:127.0.0.2", "Host: LOCALHOST", null)]
    [InlineData("127.0.0.1", "Origin: http://localhost:5080", null)]
    [InlineData("127.0.0.1", "Sec-Fetch-Site: none", null)]
    [InlineData("127.0.0.1", "Sec-Fetch-Site: same-origin", null)]
    [InlineData("192.0.2.1", "Host: localhost", "another machine")]
    [InlineData("127.0.0.1", "X-Forwarded-For: 192.0.2.1", "proxy")]
    [InlineData("127.0.0.1", "Forwarded: for=192.0.2.1", "proxy")]
    [InlineData("127.0.0.1", "Host: rebound.example:5080", "Host header")]
    [InlineData("127.0.0.1", "Host: localhost.rebound.example", "Host header")]
    [InlineData("127.0.0.1", "Host: 127.0.0.1.rebound.example", "Host header")]
    [InlineData("127.0.0.1", "Host: 0.0.0.0:5080", "Host header")]
    [InlineData("127.0.0.1", "Host: ", "Host header")]
    [InlineData("127.0.0.1", "Origin: https://page.example", "web page")]
    [InlineData("127.0.0.1", "Origin: http://localhost:3000", "web page")]
    [InlineData("127.0.0.1", "Origin: null", "web page")]
    [InlineData("127.0.0.1", "Sec-Fetch-Site: cross-site", "web page")]
    [InlineData("127.0.0.1", "Sec-Fetch-Site: same-site", "web page")]
    public void Only_a_direct_request_from_this_machine_counts_as_local(string peer, string header, string? fault)
    {
        var http = new DefaultHttpContext
        {
            Connection = { RemoteIpAddress = IPAddress.Parse(peer) },
            Request = { Host = new("localhost:5080") },
        };
        http.Request.Headers[header.Split(": ")[0]] = header.Split(": ")[1];

        Assert.Matches(fault ?? "^$", LocalOnlyGuard.FaultIn(http) ?? "");
    }

    [Theory]
    [InlineData("http://127.0.0.2:5080", false)]
    [InlineData("http://[::1]:5080", false)]
    [InlineData("https://LocalHost:5080", false)]
    [InlineData("http://0.0.0.0:5080", true)]
    [InlineData("http://[::]:5080", true)]
    [InlineData("http://*:5080", true)]
    [InlineData("http://+:5080", true)]
    [InlineData("http://192.0.2.1:5080", true)]
    [InlineData("http://ip6-localhost:5080", true)]
    [InlineData("http://localhost.:5080", true)]
    public void An_address_that_others_can_reach_needs_keys_or_an_authority(string url, bool isRefused)
    {
        var settings = new ServerSettings { Urls = ["http://127.0.0.1:5080", url] };
        var withAuthority = settings with
        {
            Access = new() { Oidc = new(new Uri("https://login.example"), "selmaint") },
        };

        Assert.Equal(
            isRefused,
            Record.Exception(() => LocalOnlyGuard.RefuseIfUnguarded(settings, hasKeys: false)) is StartupException
        );
        Assert.Null(Record.Exception(() => LocalOnlyGuard.RefuseIfUnguarded(settings, hasKeys: true)));
        Assert.Null(Record.Exception(() => LocalOnlyGuard.RefuseIfUnguarded(withAuthority, hasKeys: false)));
    }

    [Fact]
    public async Task A_process_that_finds_itself_unguarded_ends_without_having_let_anyone_in()
    {
        await using var server = await GuardedServer.PrepareAsync();
        using var ring = new KeyRing(
            server.Store,
            new() { Urls = ["http://0.0.0.0:5080"] },
            TimeProvider.System,
            NullLogger<KeyRing>.Instance
        );

        await ring.StartAsync(CancellationToken.None);

        Assert.Contains(
            "selmaint keys create",
            (await Assert.ThrowsAsync<StartupException>(() => ring.ExecuteTask!)).Message
        );
        await Assert.ThrowsAsync<UnavailableException>(() => ring.EnsureLoadedAsync().AsTask());
    }
}
