using System.Data.Common;
using System.Diagnostics;
using Dapper;
using SelMaint.Contracts.Messages;
using SelMaint.Platform.Messaging;

namespace SelMaint.Platform.Storage;

/// <summary>A database transaction, together with the messages that go out if and only if it commits.</summary>
public abstract class Transaction : IAsyncDisposable
{
    private readonly DbTransaction transaction;
    private readonly Outbox outbox;
    private readonly List<Envelope> outgoing = [];

    private protected Transaction(DbConnection connection, DbTransaction transaction, Outbox outbox)
    {
        Connection = connection;
        this.transaction = transaction;
        this.outbox = outbox;
    }

    /// <summary>
    /// Ends a subquery that is to pass over the rows which other transactions are changing, rather than wait for them.
    /// </summary>
    internal abstract string SkipLockedSql { get; }

    private protected DbConnection Connection { get; }

    public Task<int> ExecuteAsync(string sql, object? parameters = null) =>
        Connection.ExecuteAsync(sql, parameters, transaction);

    public Task<List<T>> QueryAsync<T>(string sql, object? parameters = null) =>
        RowReader<T>.QueryAsync(Connection, sql, parameters, transaction);

    public async Task<T?> FirstOrDefaultAsync<T>(string sql, object? parameters = null) =>
        (await QueryAsync<T>(sql, parameters)).FirstOrDefault();

    /// <summary>
    /// Waits until no other transaction holds the lock of this name, and holds it until this one ends.
    /// </summary>
    public abstract Task LockAsync(string name);

    /// <summary>The same for several, in an order that is the same for every caller.</summary>
    public abstract Task LockAllAsync(IEnumerable<string> names);

    /// <param name="sqlUpToKey">Ends with <c>WHERE</c> and the column that must have one of the keys.</param>
    public Task<List<T>> QueryAmongAsync<T>(string sqlUpToKey, IEnumerable<string> keys)
    {
        var (condition, parameters) = Among(keys);
        return QueryAsync<T>($"{sqlUpToKey} {condition}", parameters);
    }

    /// <summary>Adds rows by the fastest way that the database has. Each property of a row is a column.</summary>
    /// <param name="rows">Read twice, so that a large batch need not be copied into a list first.</param>
    public Task InsertManyAsync<TRow>(string table, IEnumerable<TRow> rows)
    {
        if (!rows.Any())
        {
            return Task.CompletedTask;
        }

        var (columns, write) = BulkStatement<TRow>.Columns;
        return InsertManyAsync(table, columns, rows, write);
    }

    /// <summary>Runs a statement once for each row, whose properties are its parameters, in one round trip.</summary>
    /// <returns>How many rows each run changed.</returns>
    public Task<int[]> ExecuteManyAsync<TRow>(string sql, IEnumerable<TRow> rows)
    {
        var all = rows.ToList();
        return all.Count == 0 ? Task.FromResult<int[]>([]) : ExecuteManyAsync(BulkStatement<TRow>.Numbered(sql), all);
    }

    /// <param name="traceParent">The trace that the message continues, if not the current one.</param>
    /// <param name="weight">How much the message adds to its queue's backlog.</param>
    public void Publish(object message, string? traceParent = null, int weight = 1) =>
        outgoing.AddRange(outbox.Address(message, traceParent ?? Activity.Current?.Id, weight));

    /// <summary>Publishes an event to outside programs only. The services are told in another way.</summary>
    public void Announce(PublicEvent news) => outgoing.AddRange(outbox.AddressOutside(news, Activity.Current?.Id));

    public async ValueTask DisposeAsync()
    {
        try
        {
            await transaction.DisposeAsync();
        }
        finally
        {
            await ReleaseAsync();
            GC.SuppressFinalize(this);
        }
    }

    /// <inheritdoc cref="QueryAmongAsync"/>
    internal Task<int> ExecuteAmongAsync(string sqlUpToKey, IEnumerable<string> keys)
    {
        var (condition, parameters) = Among(keys);
        return ExecuteAsync($"{sqlUpToKey} {condition}", parameters);
    }

    internal async Task CommitAsync()
    {
        await MessageTable.InsertAsync(this, outgoing);
        await transaction.CommitAsync();
        outbox.HandOver(outgoing);
    }

    /// <param name="columns">
    /// The column names, separated by commas, in the order that <paramref name="write"/> gives them.
    /// </param>
    internal abstract Task InsertManyAsync<TRow>(
        string table,
        string columns,
        IEnumerable<TRow> rows,
        Action<RowWriter, TRow> write
    );

    private protected abstract Task<int[]> ExecuteManyAsync<TRow>(BulkStatement<TRow> statement, List<TRow> rows);

    private protected abstract (string Condition, object Parameters) Among(IEnumerable<string> keys);

    private protected abstract ValueTask ReleaseAsync();
}
