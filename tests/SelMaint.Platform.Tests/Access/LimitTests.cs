using System.Net;
using SelMaint.Platform.Access;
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

        // Each asks for 12 MiB of the 32 for work, of which large ones get 28.
        var large = new string('x', 768 << 10);
        var small = new string('x', 32 << 10);

        var requests = Enumerable.Range(0, 5).Select(_ => api.InsistAsync(HttpMethod.Post, "/v1/body", large)).ToList();
        await Eventually.TrueAsync("every turn is taken", () =>
            Task.FromResult(server.BodiesHeld >= 2 && server.Memory.Work.Waiting == 3)
        );
        requests.Add(api.TryAsync(HttpMethod.Post, "/v1/body", small));
        await Eventually.TrueAsync("the small body is read", () => Task.FromResult(server.BodiesHeld > 2));

        Assert.Equal(3, server.BodiesHeld);
        server.ReleaseBodies.SetResult();
        Assert.Equal(
            [large.Length, small.Length],
            (await Task.WhenAll(requests)).Select(answer => (int)answer.Json).Distinct()
        );
        await Eventually.TrueAsync("all memory is given back", () =>
            Task.FromResult(server.Memory.Work.Reserved + server.Memory.Bodies.Reserved == 0)
        );
    }

    [Fact]
    public async Task A_body_arrives_whole_at_every_step_of_its_buffer_whether_or_not_it_states_its_length()
    {
        await using var server = await GuardedServer.RunAsync();
        using var api = new Api(server.Url);
        server.ReleaseBodies.SetResult();

        foreach (var isChunked in (bool[])[false, true])
        {
            api.Http.DefaultRequestHeaders.TransferEncodingChunked = isChunked;
            foreach (var length in (int[])[0, 4096, 65_535, 65_536, 65_537, 1 << 20, 32 << 20])
            {
                // The web server counts the framing of chunks towards its limit.
                var sent = isChunked ? Math.Min(length, 31 << 20) : length;
                var answer = await api.TryAsync(HttpMethod.Post, "/v1/body", new ByteArrayContent(new byte[sent]));
                Assert.Equal(sent, (int)answer.EnsureSuccess().Json);
            }
        }
    }
}
