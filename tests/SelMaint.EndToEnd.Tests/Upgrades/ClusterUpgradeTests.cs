namespace SelMaint.EndToEnd.Tests.Upgrades;

[Collection(BareServers.Name)]
public sealed class ClusterUpgradeTests(BareServersFixture fixture)
{
    // Through a session pooler, which so gets a whole server's work without another being started.
    [Theory]
    [MemberData(nameof(StoredRelease.Versions), MemberType = typeof(StoredRelease))]
    public async Task A_released_PostgreSQL_database_is_whole_and_goes_on_working_with_an_empty_broker(string version)
    {
        var name = $"release_{version.Replace('.', '_')}";
        await using var release = await StoredRelease.OpenAsync(version);
        await using var pooler = await PgBouncer.StartAsync(fixture.Installation, "session", sessions: 13);
        await using var server = await fixture.Installation.NewSeparateServerAsync(name);
        server.Variables["SELMAINT_POSTGRES"] = pooler.ConnectionTo(name);
        await fixture.Installation.SqlAsync(release.Read("postgres.sql"), name);

        await release.StartAsync(server);

        await release.AssertAnswersAsBeforeAsync(server.Api);
        await release.AssertCarriesOnAsync(server.Api);
    }
}
