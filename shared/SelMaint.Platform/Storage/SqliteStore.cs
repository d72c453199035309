using System.Data.Common;
using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;
using SelMaint.Platform.Messaging;
using SQLitePCL;

namespace SelMaint.Platform.Storage;

/// <summary>
/// The embedded store: one file, one writer at a time, readers beside it, every commit flushed to disk.
/// </summary>
internal class SqliteStore : Store
{
    public const string FileName = "selmaint.db";

    // A long log between checkpoints lets the pages that every batch touches be copied once instead of each time.
    private const string WriterSettings = """
        PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
        PRAGMA cache_size = -131072; PRAGMA wal_autocheckpoint = 16384; PRAGMA journal_size_limit = 134217728;
        """;

    private static readonly Dictionary<string, string> Dialect = new()
    {
        ["key"] = "text",
        ["bytes"] = "blob",
        ["clustered"] = "WITHOUT ROWID",
        ["postgresOnly"] = "--",
    };

    private readonly SemaphoreSlim writing = new(1);
    private readonly string connectionString;
    private readonly SqliteConnection writer;

    public SqliteStore(string folder, Outbox outbox)
        : base(outbox)
    {
        connectionString = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, FileName) }.ToString();
        writer = new SqliteConnection($"{connectionString};Pooling=false");
    }

    internal override string TableNamesSql => "SELECT name FROM sqlite_schema WHERE type = 'table'";

    internal override string BeginSnapshotSql => "BEGIN TRANSACTION";

    internal override string LiftTimeLimitsSql => "SELECT 1";

    private protected override string DiskTrialSql =>
        $"CREATE TABLE platform_trial AS SELECT zeroblob({TrialBytes}) AS filling; DROP TABLE platform_trial";

    private protected override Task ApplyAsync(IReadOnlyList<Migration> migrations)
    {
        try
        {
            writer.Open();
            writer.Execute(WriterSettings);
            Migration.Apply(
                DeployChanges.To.SqliteDatabase(connectionString).JournalToSqliteTable(Migration.JournalTable),
                migrations,
                Dialect
            );
            return Task.CompletedTask;
        }
        catch (SqliteException error)
        {
            throw new StartupException($"Cannot open {writer.DataSource}: {error.Message}", error);
        }
    }

    private protected override async Task<DbConnection> OpenAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    private protected override async Task<Transaction> BeginAsync()
    {
        await writing.WaitAsync();
        try
        {
            return new SqliteWrite(writer, writer.BeginTransaction(), Outbox, writing);
        }
        catch
        {
            writing.Release();
            throw;
        }
    }

    private protected override bool IsOutage(Exception error) =>
        (error as SqliteException)?.SqliteErrorCode
            is raw.SQLITE_BUSY
                or raw.SQLITE_LOCKED
                or raw.SQLITE_IOERR
                or raw.SQLITE_CANTOPEN;

    // A quota, a limit on a file's size and a full disk under the log's index show only as writes that failed.
    private protected override bool IsOutOfSpace(Exception error) =>
        error
            is SqliteException { SqliteErrorCode: raw.SQLITE_FULL }
                or SqliteException { SqliteExtendedErrorCode: raw.SQLITE_IOERR_WRITE or raw.SQLITE_IOERR_SHMSIZE };

    private protected override void Release()
    {
        using var pooled = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(pooled);
        writer.Dispose();
        writing.Dispose();
    }
}
