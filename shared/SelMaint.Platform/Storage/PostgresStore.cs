using System.Data.Common;
using System.Net.Sockets;
using Dapper;
using DbUp;
using Npgsql;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>The cluster's store.</summary>
internal sealed class PostgresStore(string connectionString, Outbox outbox) : Store(outbox)
{
    private static readonly Dictionary<string, string> Dialect = new()
    {
        // Byte order, as in SQLite: pages come out alike in both, and indexes are faster.
        ["key"] = "text COLLATE \"C\"",
        ["bytes"] = "bytea",
        ["clustered"] = "",
        ["postgresOnly"] = "",
    };

    private readonly string address = PostgresAddress.Parse(connectionString).ConnectionString;

    // Known once the database has been reached, before which the store takes no work.
    private PostgresSessions? sessions;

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
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(address) { Pooling = false, CommandTimeout = 0 };
            await using var connection = new NpgsqlConnection(settings.ConnectionString);
            await connection.OpenAsync();
            await UpgradeAsync(connection, migrations);
            sessions ??= new PostgresSessions(address, await PostgresSessions.IsPooledAsync(connection));
        }
        catch (PostgresException refusal) when (RemedyFor(refusal) is { } remedy)
        {
            throw new StartupException($"The connection pooler said: \"{refusal.MessageText}\". {remedy}");
        }
    }

    private protected override async Task<DbConnection> OpenAsync() => await sessions!.OpenAsync();

    private protected override async Task<Transaction> BeginAsync()
    {
        var connection = await sessions!.OpenAsync();
        try
        {
            return new PostgresWrite(connection, await sessions.BeginAsync(connection), Outbox);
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

    private protected override void Release() => sessions?.Dispose();

    /// <summary>For the refusals that waiting cannot cure. PgBouncer gives all its errors one code.</summary>
    private static string? RemedyFor(PostgresException refusal) =>
        refusal.MessageText switch
        {
            var said when said.Contains("statement pooling", StringComparison.Ordinal) =>
                "SelMaint needs transactions: set pool_mode to transaction or session.",
            var said when said.StartsWith("unsupported startup parameter", StringComparison.Ordinal) =>
                "Take that setting out of --postgres, and make it with ALTER ROLE … SET instead.",
            _ => null,
        };

    private async Task UpgradeAsync(NpgsqlConnection connection, IReadOnlyList<Migration> migrations)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync($"{LiftTimeLimitsSql}; SET LOCAL {PostgresSessions.Durability}");

        // Processes that start together take turns.
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended('selmaint migrations', 0))");
        var schema = await connection.ExecuteScalarAsync<string>("SELECT current_schema()");
        Migration.Apply(
            DeployChanges
                .To.PostgresqlDatabase(new MigrationConnection(connection))
                .JournalToPostgresqlTable(schema!, Migration.JournalTable),
            migrations,
            Dialect
        );
        await transaction.CommitAsync();
    }
}
