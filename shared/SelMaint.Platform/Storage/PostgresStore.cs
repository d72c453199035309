using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using DbUp;
using Npgsql;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>The cluster's store.</summary>
internal sealed class PostgresStore : Store
{
    // A frozen process must not keep its row locks, and an acknowledged commit must be on disk whatever the server's
    // default.
    private const string SessionSettings =
        "-c idle_in_transaction_session_timeout=10s -c statement_timeout=30s -c synchronous_commit=on";

    // A process for each service then stays under PostgreSQL's default of 100 connections.
    private const int DefaultPoolSize = 12;

    private static readonly Dictionary<string, string> Dialect = new()
    {
        // Byte order, as in SQLite: pages come out alike in both, and indexes are faster.
        ["key"] = "text COLLATE \"C\"",
        ["bytes"] = "bytea",
        ["clustered"] = "",
        ["postgresOnly"] = "",
    };

    private readonly NpgsqlDataSource source;
    private readonly string migrationConnection;

    public PostgresStore(string connectionString, Outbox outbox)
        : base(outbox)
    {
        var settings = PostgresAddress.Parse(connectionString);
        migrationConnection = new NpgsqlConnectionStringBuilder(settings.ConnectionString)
        {
            Pooling = false,
            CommandTimeout = 0,
        }.ConnectionString;
        settings.Options = $"{SessionSettings} {settings.Options}";
        settings.MaxAutoPrepare = 200;
        settings.AutoPrepareMinUsages = 2;
        settings.NoResetOnClose = true;
        if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            // Npgsql's own default would let one process take all of a stock server's 100 connections.
            settings.MaxPoolSize = DefaultPoolSize;
        }

        source = NpgsqlDataSource.Create(settings);
    }

    internal override string TableNamesSql =>
        "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()";

    internal override string BeginSnapshotSql =>
        $"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {LiftTimeLimitsSql}";

    internal override string LiftTimeLimitsSql =>
        "SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0";

    // Rows of a kilobyte are too short to be compressed.
    private protected override string DiskTrialSql =>
        $"""
            CREATE TABLE platform_trial AS SELECT repeat('x', 1024) AS filling FROM generate_series(1, {TrialBytes
                / 1024});
            DROP TABLE platform_trial
            """;

    private protected override async Task ApplyAsync(IReadOnlyList<Migration> migrations)
    {
        // Processes that start together take turns. The lock goes when this connection does.
        await using var turn = new NpgsqlConnection(migrationConnection);
        await turn.OpenAsync();
        await turn.ExecuteAsync("SELECT pg_advisory_lock(hashtextextended('selmaint migrations', 0))");
        var schema = await turn.ExecuteScalarAsync<string>("SELECT current_schema()");
        Migration.Apply(
            DeployChanges
                .To.PostgresqlDatabase(migrationConnection)
                .JournalToPostgresqlTable(schema!, Migration.JournalTable),
            migrations,
            Dialect
        );
    }

    private protected override async Task<DbConnection> OpenAsync() => await source.OpenConnectionAsync();

    private protected override async Task<Transaction> BeginAsync()
    {
        var connection = await source.OpenConnectionAsync();
        try
        {
            return new PostgresWrite(connection, await connection.BeginTransactionAsync(), Outbox);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private protected override bool IsOutage(Exception error) =>
        error switch
        {
            // Connection, rollback, resource and operator faults, and a session ended for idling.
            PostgresException { SqlState: var state } => state[..2]
                is "08"
                    or "25"
                    or "28"
                    or "3D"
                    or "40"
                    or "53"
                    or "57"
                    or "58",
            NpgsqlException or SocketException => true,
            _ => false,
        };

    private protected override bool IsOutOfSpace(Exception error) =>
        error is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    private protected override void Release() => source.Dispose();
}
