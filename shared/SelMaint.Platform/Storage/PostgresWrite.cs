using Npgsql;
using NpgsqlTypes;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>A PostgreSQL transaction. Bulk work goes by binary COPY and by pipelined statements.</summary>
internal sealed class PostgresWrite(NpgsqlConnection connection, NpgsqlTransaction transaction, Outbox outbox)
    : Transaction(connection, transaction, outbox)
{
    internal override string SkipLockedSql => "FOR UPDATE SKIP LOCKED";

    private NpgsqlConnection Postgres => (NpgsqlConnection)Connection;

    public override Task LockAsync(string name) =>
        ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended(@name, 0))", new { name });

    public override Task LockAllAsync(IEnumerable<string> names) =>
        ExecuteAsync(
            """
            SELECT pg_advisory_xact_lock(number)
            FROM (SELECT DISTINCT hashtextextended(name, 0) AS number FROM unnest(@all) AS name ORDER BY 1) AS locks
            """,
            new { all = names.ToArray() }
        );

    internal override async Task InsertManyAsync<TRow>(
        string table,
        string columns,
        IEnumerable<TRow> rows,
        Action<RowWriter, TRow> write
    )
    {
        await using var copy = await Postgres.BeginRawBinaryCopyAsync(
            $"COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)"
        );
        await new CopyWriter(copy, columns.Split(',').Length).WriteAsync(rows, write);
    }

    private protected override async Task<int[]> ExecuteManyAsync<TRow>(BulkStatement<TRow> statement, List<TRow> rows)
    {
        await using var batch = Postgres.CreateBatch();
        foreach (var row in rows)
        {
            var command = new NpgsqlBatchCommand(statement.Text);
            statement.Write(new ParameterWriter(command.Parameters), row);
            batch.BatchCommands.Add(command);
        }

        await batch.ExecuteNonQueryAsync();
        return [.. batch.BatchCommands.Select<NpgsqlBatchCommand, int>(command => command.RecordsAffected)];
    }

    private protected override (string, object) Among(IEnumerable<string> keys) =>
        ("= ANY(@all)", new { all = keys.ToArray() });

    private protected override ValueTask ReleaseAsync() => Connection.DisposeAsync();

    private sealed class ParameterWriter(NpgsqlParameterCollection parameters) : RowWriter
    {
        public override RowWriter Text(string? value) => Add(value, NpgsqlDbType.Text);

        public override RowWriter Whole(long? value) => Add(value, NpgsqlDbType.Bigint);

        public override RowWriter Real(double? value) => Add(value, NpgsqlDbType.Double);

        public override RowWriter Bytes(byte[]? value) => Add(value, NpgsqlDbType.Bytea);

        private ParameterWriter Add(object? value, NpgsqlDbType type)
        {
            parameters.Add(new NpgsqlParameter { NpgsqlDbType = type, Value = value ?? DBNull.Value });
            return this;
        }
    }
}
