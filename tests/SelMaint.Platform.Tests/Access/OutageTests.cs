using SelMaint.Platform.Access;

namespace SelMaint.Platform.Tests.Access;

public sealed class OutageTests
{
    [Fact]
    public async Task What_the_database_said_is_told_to_a_caller_with_a_key_and_not_to_a_stranger()
    {
        await using var server = await GuardedServer.RunAsync();
        var key = await server.AddKeyAsync("wall", Scope.Read);

        var known = await server.CallAsync("/v1/outage", key);
        var stranger = await server.CallAsync("/v1/open-outage");

        known.AssertRefused(503, "It said: \"no entry for host 10.0.0.7\"");
        stranger.AssertRefused(503, "The database is not available.");
        Assert.DoesNotContain("10.0.0.7", stranger.Text);
    }
}
