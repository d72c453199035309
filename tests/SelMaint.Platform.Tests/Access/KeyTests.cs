using Microsoft.Extensions.Logging.Abstractions;
using SelMaint.Contracts.Input;
using SelMaint.Platform.Access;
using SelMaint.Platform.Hosting;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

public sealed class KeyTests
{
    [Fact]
    public async Task A_key_opens_the_routes_of_its_scopes_at_once_and_admin_opens_all()
    {
        await using var server = await GuardedServer.RunAsync();

        foreach (var held in Enum.GetValues<Scope>())
        {
            var key = await server.AddKeyAsync($"{held.Name()}-holder", held);
            foreach (var needed in Enum.GetValues<Scope>())
            {
                var answer = await server.CallAsync($"/v1/{needed.Name()}", key);
                if (held == needed || held == Scope.Admin)
                {
                    Assert.Equal($"{held.Name()}-holder", answer.Text);
                }
                else
                {
                    answer.AssertRefused(
                        403,
                        $"needs the scope {needed.Name()}, and \"{held.Name()}-holder\" has {held.Name()}"
                    );
                }
            }
        }
    }

    [Fact]
    public async Task Only_health_is_open_and_a_route_without_a_scope_is_closed_even_to_admin()
    {
        await using var server = await GuardedServer.PrepareAsync();
        string?[] callers =
        [
            null,
            await server.AddKeyAsync("sender", Scope.Facts),
            await server.AddKeyAsync("reader", Scope.Read),
            await server.AddKeyAsync("engineer", Scope.Admin),
        ];
        await server.StartAsync();
        var expected = new Dictionary<string, int[]>
        {
            ["/health/live"] = [200, 200, 200, 200],
            ["/health/ready"] = [200, 200, 200, 200],
            ["/openapi/v1.json"] = [401, 200, 200, 200],
            ["/metrics"] = [401, 403, 200, 200],
            ["/V1/READ/"] = [401, 403, 200, 200],
            ["/v1/undeclared"] = [401, 403, 403, 403],
            ["/v1/nothing"] = [401, 404, 404, 404],
            ["/v1/body"] = [401, 405, 405, 405],
        };

        foreach (var (path, statuses) in expected)
        {
            var answered = await Task.WhenAll(callers.Select(key => server.StatusAsync(path, key)));
            Assert.Equal($"{path} {string.Join(' ', statuses)}", $"{path} {string.Join(' ', answered)}");
        }
    }

    [Fact]
    public async Task A_missing_or_wrong_key_is_told_what_to_do_and_no_key_is_stored_logged_or_echoed()
    {
        await using var server = await GuardedServer.RunAsync();
        var key = await server.AddKeyAsync("reader", Scope.Read);

        Assert.Equal("reader", (await server.CallAsync("/v1/read", null, $"Authorization: bearer  {key}")).Text);
        var missing = await server.CallAsync($"/v1/read?access_token={key}");
        var wrong = await server.CallAsync("/v1/read", $"{key}x");

        missing.AssertRefused(401, "Authorization: Bearer KEY");
        wrong.AssertRefused(401, "unknown or has been revoked");
        (await server.CallAsync("/v1/read", null, $"Authorization: Basic {key}")).AssertRefused(
            401,
            "Authorization: Bearer KEY"
        );
        Assert.Equal(
            ("Bearer", "Bearer error=\"invalid_token\""),
            ($"{missing.Headers.WwwAuthenticate}", $"{wrong.Headers.WwwAuthenticate}")
        );
        Assert.Contains("Refused a wrong key or token from 127.0.0.1", server.Log);
        var stored = await server.Store.FirstOrDefaultAsync<string>("SELECT name || hash || scopes FROM platform_keys");
        Assert.DoesNotContain(key[^20..], server.Log + missing.Text + wrong.Text + stored);
    }

    [Fact]
    public async Task Revoking_the_last_key_does_not_open_a_running_server_or_a_restarted_one()
    {
        await using var server = await GuardedServer.RunAsync();
        var key = await server.AddKeyAsync("only", Scope.Admin);
        Assert.Equal("only", (await server.CallAsync("/v1/read", key)).Text);

        await server.Keys.RevokeAsync("only");

        await Eventually.TrueAsync("the key is refused", async () => await server.StatusAsync("/v1/read", key) == 401);
        Assert.Equal(401, await server.StatusAsync("/v1/read"));
        using var restarted = await LoadedRingAsync(server);
        Assert.True(restarted.HasKeys);
        await restarted.StopAsync(CancellationToken.None);
    }

    [Fact]
    public async Task The_last_copy_of_the_keys_holds_while_they_cannot_be_read()
    {
        await using var server = await GuardedServer.PrepareAsync();
        var key = await server.AddKeyAsync("reader", Scope.Read);
        await server.StartAsync();

        await server.Store.ExecuteAsync("ALTER TABLE platform_keys RENAME TO away");

        await Eventually.TrueAsync("a reading has failed", () =>
            Task.FromResult(server.Log.Contains("no such table", StringComparison.Ordinal))
        );
        Assert.Equal(200, await server.StatusAsync("/v1/read", key));
        Assert.Equal(
            (401, 401),
            (await server.StatusAsync("/v1/read"), await server.StatusAsync("/v1/read", KeySecret.Generate()))
        );
    }

    [Fact]
    public async Task Neither_a_name_nor_a_secret_is_used_twice_even_after_revocation()
    {
        await using var server = await GuardedServer.PrepareAsync();
        var secret = await server.AddKeyAsync("first", Scope.Read);
        var revoked = await server.Keys.RevokeAsync("first");

        var (key, isNew) = await server.Keys.AddAsync("first", [Scope.Admin], KeySecret.Generate());
        var reuse = await Assert.ThrowsAsync<InputException>(() =>
            server.Keys.AddAsync("second", [Scope.Read], secret)
        );

        Assert.Equal((false, true, Scope.Read), (isNew, key.Matches(secret), key.Scopes.Single()));
        Assert.Equal(revoked.RevokedAt!.Value, (await server.Keys.RevokeAsync("first")).RevokedAt);
        Assert.Contains("used already, as \"first\"", reuse.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Local")]
    [InlineData("oidc:ada")]
    [InlineData("-x")]
    [InlineData("two words")]
    [InlineData("a\u001b[2J")]
    public void A_name_that_could_mislead_is_refused(string name) => Assert.NotNull(ApiKeys.FaultInName(name));

    [Fact]
    public void A_generated_key_is_a_good_secret_and_cannot_be_given_as_a_name()
    {
        var secret = KeySecret.Generate();

        Assert.Null(KeySecret.FaultIn(secret));
        Assert.NotEqual(secret, KeySecret.Generate());
        Assert.Equal("must be from 1 to 48 characters long, but has 52", ApiKeys.FaultInName(secret));
    }

    [Theory]
    [InlineData("0123456789abcdef0123456789abcde", "from 32 to 512")]
    [InlineData("0123456789abcdef 0123456789abcdef", "without spaces")]
    [InlineData("abababababababababababababababababab", "easy to guess")]
    public void A_weak_secret_is_refused(string secret, string fault) =>
        Assert.Contains(fault, KeySecret.FaultIn(secret));

    private static async Task<KeyRing> LoadedRingAsync(GuardedServer server)
    {
        var ring = new KeyRing(server.Store, new ServerSettings(), TimeProvider.System, NullLogger<KeyRing>.Instance);
        await ring.StartAsync(CancellationToken.None);
        await Eventually.TrueAsync("the keys are read", () => Task.FromResult(ring.IsLoaded));
        return ring;
    }
}
