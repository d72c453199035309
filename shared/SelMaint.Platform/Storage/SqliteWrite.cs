using Microsoft.Data.Sqlite;
using SelMaint.Platform.Messaging;
using SQLitePCL;

namespace SelMaint.Platform.Storage;

/// <summary>A transaction on the one writing connection. Bulk work binds straight to a prepared statement.</summary>
internal sealed class SqliteWrite(
    SqliteConnection connection,
    SqliteTransaction transaction,
    Outbox outbox,
    SemaphoreSlim writing
) : Transaction(connection, transaction, outbox)
{
    // The one writer already excludes every other.
    internal override string SkipLockedSql => "";

    public override Task LockAsync(string name) => Task.CompletedTask;

    public override Task LockAllAsync(IEnumerable<string> names) => Task.CompletedTask;

    internal override Task InsertManyAsync<TRow>(
        string table,
        string columns,
        IEnumerable<TRow> rows,
        Action<RowWriter, TRow> write
    )
    {
        var values = string.Join(',', columns.Split(',').Select(_ => '?'));
        Run($"INSERT INTO {table} ({columns}) VALUES ({values})", rows, write);
        return Task.CompletedTask;
    }

    private protected override Task<int[]> ExecuteManyAsync<TRow>(BulkStatement<TRow> statement, List<TRow> rows) =>
        Task.FromResult(Run(statement.Text.Replace('$', '?'), rows, statement.Write));

    private protected override (string, object) Among(IEnumerable<string> keys) =>
        ("IN (SELECT value FROM json_each(@all))", new { all = Stored.Json(keys) });

    private protected override ValueTask ReleaseAsync()
    {
        writing.Release();
        return ValueTask.CompletedTask;
    }

    private int[] Run<TRow>(string sql, IEnumerable<TRow> rows, Action<RowWriter, TRow> write)
    {
        var database = ((SqliteConnection)Connection).Handle;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out var prepared), database);
        using var statement = prepared;
        var binder = new Binder(statement, database);
        var changed = new List<int>();
        foreach (var row in rows)
        {
            write(binder, row);
            changed.Add(binder.Step());
        }

        return [.. changed];
    }

    private sealed class Binder(sqlite3_stmt statement, sqlite3? database) : RowWriter
    {
        private int position;

        public override RowWriter Text(string? value) =>
            value is null ? Null() : Check(raw.sqlite3_bind_text(statement, ++position, value));

        public override RowWriter Whole(long? value) =>
            value is { } number ? Check(raw.sqlite3_bind_int64(statement, ++position, number)) : Null();

        public override RowWriter Real(double? value) =>
            value is { } number ? Check(raw.sqlite3_bind_double(statement, ++position, number)) : Null();

        public override RowWriter Bytes(byte[]? value) =>
            value is null ? Null() : Check(raw.sqlite3_bind_blob(statement, ++position, value));

        public int Step()
        {
            Check(raw.sqlite3_step(statement));
            Check(raw.sqlite3_reset(statement));
            position = 0;
            return raw.sqlite3_changes(database);
        }

        private Binder Null() => Check(raw.sqlite3_bind_null(statement, ++position));

        private Binder Check(int resultCode)
        {
            SqliteException.ThrowExceptionForRC(resultCode, database);
            return this;
        }
    }
}
