using Npgsql;
using SelMaint.Platform;
using SelMaint.Platform.Storage;

namespace SelMaint.EndToEnd.Tests.Cluster;

/// <summary>
/// The store behind the real PgBouncer, on a database whose defaults are unsafe. <see cref="MoveTests"/> and the
/// upgrade of a released database run whole servers through it.
/// </summary>
[Collection(BareServers.Name)]
public sealed class PoolerTests(BareServersFixture fixture) : IAsyncLifetime
{
    private const string DropsOptions = "ignore_startup_parameters = options";
    private const string Settings = """
        SELECT concat_ws(' ', current_setting('synchronous_commit'), current_setting('statement_timeout'),
            current_setting('idle_in_transaction_session_timeout'))
        """;

    private readonly ClusterInstallation cluster = fixture.Installation;
    private readonly string name = $"pooled_{Guid.NewGuid():N}";

    public async ValueTask InitializeAsync()
    {
        await cluster.SqlAsync($"CREATE DATABASE {name}");
        await cluster.SqlAsync($"ALTER DATABASE {name} SET synchronous_commit = off");
    }

    public async ValueTask DisposeAsync() => await cluster.SqlAsync($"DROP DATABASE {name} WITH (FORCE)");

    [Theory]
    [InlineData("session", "")]
    [InlineData("transaction", "")]
    [InlineData("transaction", DropsOptions)]
    public async Task Writes_are_durable_limited_in_time_and_take_turns_under_a_lock(string mode, string more)
    {
        const int Writers = 3;
        const int Rounds = 10;
        await using var pooler = await PgBouncer.StartAsync(cluster, mode, Writers, more);
        using var database = await OpenAsync($"{pooler.ConnectionTo(name)};Maximum Pool Size={Writers}");
        await database.Store.ExecuteAsync("CREATE TABLE counter AS SELECT 0::bigint AS value");

        await Parallel.ForAsync(
            0,
            Writers * Rounds,
            new ParallelOptions { MaxDegreeOfParallelism = Writers },
            async (_, _) =>
                await database.Store.WriteAsync(async transaction =>
                {
                    Assert.Equal("on 30s 10s", await transaction.FirstOrDefaultAsync<string>(Settings));
                    await transaction.LockAsync("counter");
                    var value = await transaction.FirstOrDefaultAsync<long>("SELECT value FROM counter");
                    await transaction.ExecuteAsync("UPDATE counter SET value = @value + 1", new { value });
                })
        );

        Assert.Equal(Writers * Rounds, await database.Store.FirstOrDefaultAsync<long>("SELECT value FROM counter"));

        // The pooler's next client finds the session as it was.
        Assert.Equal("off 0 0", await database.Store.FirstOrDefaultAsync<string>(Settings));
    }

    [Theory]
    [InlineData("session", 1)]
    [InlineData("transaction", 1)]
    [InlineData("transaction", 4)]
    public async Task Processes_that_start_together_migrate_once_and_leave_no_lock_behind(string mode, int sessions)
    {
        await using var pooler = await PgBouncer.StartAsync(cluster, mode, sessions);

        var opened = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Task.Run(() => OpenAsync(pooler.ConnectionTo(name))))
        );
        Array.ForEach(opened, database => database.Dispose());

        const string Once = "SELECT count(*) > 0 AND count(*) = count(DISTINCT scriptname) FROM schema_versions";
        const string Locks = """
            SELECT count(*) FROM pg_locks JOIN pg_database ON oid = database
            WHERE locktype = 'advisory' AND datname = current_database()
            """;
        Assert.Equal(true, await cluster.SqlAsync(Once, name));
        Assert.Equal(0L, await cluster.SqlAsync(Locks, name));
    }

    [Fact]
    public async Task A_writer_whose_session_is_ended_commits_nothing_and_is_told_what_the_server_said()
    {
        await using var pooler = await PgBouncer.StartAsync(cluster, "transaction", sessions: 2);
        using var database = await OpenAsync(pooler.ConnectionTo(name));

        var outage = await Assert.ThrowsAsync<UnavailableException>(() =>
            database.Store.WriteAsync(async transaction =>
            {
                await transaction.ExecuteAsync("CREATE TABLE stale ()");
                await transaction.ExecuteAsync("SELECT pg_terminate_backend(pg_backend_pid())");
            })
        );

        Assert.Contains("It said: \"terminating connection due to administrator command\"", outage.Explanation);
        Assert.Equal(0, await database.Store.FirstOrDefaultAsync<long>("SELECT count(to_regclass('stale'))"));
    }

    [Theory]
    [InlineData("statement", "", "statement pooling mode\". SelMaint needs transactions")]
    [InlineData("transaction", "Search Path=plant", "unsupported startup parameter: search_path\". Take")]
    [InlineData("transaction", "Password=wrong", "authentication failed")]
    public async Task What_cannot_work_is_refused_at_the_start_in_the_poolers_words(
        string mode,
        string more,
        string cause
    )
    {
        await using var pooler = await PgBouncer.StartAsync(cluster, mode, sessions: 1);

        var refusal = await Assert.ThrowsAsync<StartupException>(() =>
            OpenAsync($"{pooler.ConnectionTo(name)};{more}")
        );

        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public async Task A_direct_connection_is_durable_too_and_is_not_used_once_a_pooler_has_come_between()
    {
        await using var pooler = await PgBouncer.StartAsync(cluster, "transaction", sessions: 1, DropsOptions);
        var address = new NpgsqlConnectionStringBuilder(cluster.ConnectionTo(name)) { Pooling = false };
        using var relay = new Relay(address.Port);
        address.Port = relay.Port;
        using var database = await OpenAsync(address.ConnectionString);
        Assert.Equal("on 30s 10s", await database.Store.FirstOrDefaultAsync<string>(Settings));

        relay.ServerPort = pooler.Port;

        var outage = await Assert.ThrowsAsync<UnavailableException>(() => database.Store.ExecuteAsync("SELECT 1"));
        Assert.Contains("now leads to a connection pooler", outage.Explanation);
    }

    private static Task<Database> OpenAsync(string address) => Database.OpenAsync(address, "", []);
}
