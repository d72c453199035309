using System.Net;
using SelMaint.Platform.Access;
using SelMaint.Platform.Http;
using SelMaint.Testing;

namespace SelMaint.Platform.Tests.Access;

public sealed class LimitTests
{
    [Fact]
    public async Task A_caller_past_the_rate_limit_is_told_to_wait_and_nobody_else_is()
    {
        await using var server = await GuardedServer.PrepareAsync();
        var eager = await server.AddKeyAsync("eager", Scope.Read);
        var calm = await server.AddKeyAsync("calm", Scope.Read);
        await server.StartAsync(new() { RateLimit = 2 });

        var answers = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => server.CallAsync("/v1/read", eager)));

        var refused = answers.First(answer => answer.Status != HttpStatusCode.OK);
        refused.AssertRefused(429, "2 requests a second");
        Assert.Equal(TimeSpan.FromSeconds(1), refused.Headers.RetryAfter?.Delta);
        Assert.Equal(
            (200, 200),
            (await server.StatusAsync("/v1/read", calm), await server.StatusAsync("/health/live", eager))
        );
        await Eventually.TrueAsync("the caller is served again", async () =>
            await server.StatusAsync("/v1/read", eager) == 200
        );
    }

    [Fact]
    public async Task Wrong_keys_are_limited_without_locking_out_good_ones_from_the_same_address()
    {
        await using var server = await GuardedServer.PrepareAsync();
        var key = await server.AddKeyAsync("good", Scope.Read);
        await server.StartAsync();

        var statuses = await Task.WhenAll(
            Enumerable.Range(0, 2 * Throttle.FailuresAtOnce).Select(_ => server.StatusAsync("/v1/read", "wrong"))
        );

        Assert.Equal([401, 429], statuses.Distinct().Order());
        Assert.InRange(statuses.Count(status => status == 401), Throttle.FailuresAtOnce, statuses.Length);
        Assert.Equal(
            [200],
            (await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => server.StatusAsync("/v1/read", key)))).Distinct()
        );
        Assert.Equal(200, await server.StatusAsync("/v1/read", await server.AddKeyAsync("new", Scope.Read)));
    }

    [Fact]
    public async Task Large_bodies_take_turns_and_small_ones_pass_them()
    {
        await using var server = await GuardedServer.RunAsync();
        using var api = new Api(server.Url);
        var large = new string('x', LargeBodies.FromBytes + 1);
        var small = new string('x', LargeBodies.FromBytes);

        var requests = Enumerable
            .Range(0, LargeBodies.AtOnce + 3)
            .Select(_ => api.InsistAsync(HttpMethod.Post, "/v1/body", large))
            .ToList();
        await Eventually.TrueAsync("every turn is taken", () =>
            Task.FromResult(server.BodiesHeld >= LargeBodies.AtOnce)
        );
        requests.Add(api.TryAsync(HttpMethod.Post, "/v1/body", small));
        await Eventually.TrueAsync("the small body is read", () =>
            Task.FromResult(server.BodiesHeld > LargeBodies.AtOnce)
        );

        Assert.Equal(LargeBodies.AtOnce + 1, server.BodiesHeld);
        server.ReleaseBodies.SetResult();
        Assert.Equal(
            [large.Length, small.Length],
            (await Task.WhenAll(requests)).Select(answer => (int)answer.Json).Distinct()
        );
    }
}
