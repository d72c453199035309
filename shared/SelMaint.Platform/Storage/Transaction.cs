using System.Data.Common;
using System.Diagnostics;
using Dapper;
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

    public async Task<List<T>> QueryAsync<T>(string sql, object? parameters = null) =>
        (await Connection.QueryAsync<T>(sql, parameters, transaction)).AsList();

    public Task<T?> FirstOrDefaultAsync<T>(string sql, object? parameters = null) =>
        Connection.QueryFirstOrDefaultAsync<T>(sql, parameters, transaction);

    /// <summary>
    /// Waits until no other transaction holds the lock of this name, and holds it until this one ends.
    /// </summary>
    public abstract Task LockAsync(string name);

    /// <summary>Adds rows by the fastest way that the database has.</summary>
    /// <param name="columns">
    /// The column names, separated by commas, in the order that <paramref name="write"/> gives them.
    /// </param>
    public abstract Task InsertManyAsync<TRow>(
        string table,
        string columns,
        IReadOnlyCollection<TRow> rows,
        Action<RowWriter, TRow> write
    );

    /// <summary>Runs a statement with parameters <c>$1, $2, …</c> once for each row, in one round trip.</summary>
    /// <returns>How many rows each run changed.</returns>
    public abstract Task<int[]> ExecuteManyAsync<TRow>(
        string sql,
        IReadOnlyList<TRow> rows,
        Action<RowWriter, TRow> write
    );

    /// <param name="traceParent">The trace that the message continues, if not the current one.</param>
    /// <param name="weight">How much the message adds to its queue's backlog.</param>
    public void Publish(object message, string? traceParent = null, int weight = 1) =>
        outgoing.AddRange(outbox.Address(message, traceParent ?? Activity.Current?.Id, weight));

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

    internal async Task CommitAsync()
    {
        await MessageTable.InsertAsync(this, outgoing);
        await transaction.CommitAsync();
        outbox.HandOver(outgoing);
    }

    private protected abstract ValueTask ReleaseAsync();
}
